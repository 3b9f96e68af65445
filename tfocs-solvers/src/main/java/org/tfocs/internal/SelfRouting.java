package org.tfocs.internal;

import java.util.Optional;
import java.util.function.Function;
import org.tfocs.Options;

/**
 * A smooth function, or a term's map, that brings methods of its own because its calls have costs
 * that no capability describes, as passes over a cluster do.
 */
public interface SelfRouting {
  /** Returns what starts the method for a problem with this operator; empty leaves it to Routes. */
  Optional<Function<Task, Method>> route(Composite written, Options options);
}
