package org.tfocs.api.internal;

import org.tfocs.api.Indicator;

/** A set that writes only its kernel, and gets its {@code INDArray} methods from it. */
@FunctionalInterface
public interface KernelSet extends KernelProx, Indicator {}
