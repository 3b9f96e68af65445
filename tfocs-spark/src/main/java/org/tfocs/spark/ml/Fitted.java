package org.tfocs.spark.ml;

import java.io.Serializable;
import org.apache.spark.ml.linalg.Vector;
import org.tfocs.Status;

/**
 * What a fit found.
 *
 * @param lambda the λ or δ itself, also where it was given as a share
 * @param negativeLabel what the training data called the first of two classes: 0 or −1
 */
record Fitted(
    Vector coefficients,
    double intercept,
    double lambda,
    double objective,
    Status status,
    double negativeLabel)
    implements Serializable {}
