package org.tfocs;

/** When a run ends, apart from its limits. */
public enum StoppingRule {
  /** When the certificate of {@link Status#CONVERGED} holds. */
  CERTIFICATE,
  /**
   * TFOCS's rule: when ‖Δx‖ / max(1, ‖x‖) ≤ tolerance. A small step proves nothing, so the status
   * is {@link Status#STOPPED} unless the certificate holds there too.
   */
  SMALL_STEP
}
