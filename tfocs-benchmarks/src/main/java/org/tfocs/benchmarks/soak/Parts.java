package org.tfocs.benchmarks.soak;

import org.tfocs.api.AffineMap;
import org.tfocs.api.ProxFunction;
import org.tfocs.api.SmoothFunction;

/** What a scenario passes its operators through, so that a test can put faults into them. */
interface Parts {
  Parts AS_GIVEN = new Parts() {};

  default SmoothFunction smooth(SmoothFunction f) {
    return f;
  }

  default AffineMap map(AffineMap map) {
    return map;
  }

  default ProxFunction prox(ProxFunction h) {
    return h;
  }
}
