package org.tfocs.ops;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.tfocs.ops.ProxCasesTest.matrix;
import static org.tfocs.ops.ProxCasesTest.vector;

import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.tfocs.api.Indicator;
import org.tfocs.api.ProxFunction;

/** A bad parameter or argument is refused with a message that names it. */
class ProxRefusalsTest {
  private static final double NAN = Double.NaN;
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private static DynamicTest refuses(String message, ThrowingCallable call) {
    return dynamicTest(
        message,
        () -> assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(message));
  }

  @TestFactory
  Stream<DynamicTest> parameters() {
    INDArray ones = vector(1, 1);
    int[][] pair = {{0, 1}};
    return Stream.of(
        refuses("lambda must be non-negative, but is -1.0", () -> Prox.l1(-1)),
        refuses("lambda must be non-negative, but is NaN", () -> Prox.nuclear(NAN)),
        refuses("lambda must be finite", () -> Prox.max(INFINITY)),
        refuses("lambda2 must be non-negative", () -> Prox.elasticNet(1, -1)),
        refuses(
            "weights must be non-negative, but has -2.0 at [1, 0]",
            () -> Prox.l1(matrix(2, 1, -2))),
        refuses(
            "weights must be decreasing, but rise from 1.0 to 2.0 at [1]",
            () -> Prox.sortedL1(vector(1, 2))),
        refuses(
            "c must be finite, but has NaN at [1]",
            () -> Prox.translate(Prox.l1(1), vector(0, NAN))),
        refuses(
            "index 1 is in groups[0] and again in groups[1]",
            () -> Prox.groupL2(1, new int[][] {{0, 1}, {1}})),
        refuses("groups[0] has the negative index -1", () -> Prox.groupL2(1, new int[][] {{-1}})),
        refuses(
            "radii has 2 entries, but there are 1 groups",
            () -> Sets.groupBalls(new double[2], pair)),
        refuses(
            "groupWeights must be non-negative",
            () -> Prox.sparseGroup(ones, new double[] {-1}, pair)),
        refuses("tau must be between 0 and 1", () -> Prox.pinball(1, 2)),
        refuses("tau must be positive", () -> Prox.huber(0)),
        refuses("gamma must be finite and above 2", () -> Prox.scad(1, 2)),
        refuses("gamma must be positive", () -> Prox.mcp(1, 0)),
        refuses("epsilon must be non-negative", () -> Prox.deadzone(1, -1)),
        refuses("y must be nonzero", () -> Prox.hinge(1, vector(-1, 0, 1))),
        refuses("s must be nonzero", () -> Prox.precompose(Prox.l1(1), 0)),
        refuses("rho must be non-negative", () -> Prox.plusQuadratic(Prox.zero(), -1, ones)),
        refuses("h is null", () -> Prox.scale(1, null)),
        refuses(
            "P must be a square matrix, but has shape [1, 2]",
            () -> Prox.quadratic(matrix(1, 1, 1), ones, 0)),
        refuses(
            "P must be positive semidefinite, but has the eigenvalue -1.0",
            () -> Prox.quadratic(matrix(2, 1, 0, 0, -1), ones, 0)),
        refuses(
            "P must be positive semidefinite",
            () -> Prox.quadratic(Affine.scale(-1, Affine.identity(2)), ones, 0)),
        refuses("P must be linear", () -> Prox.quadratic(Affine.identity(2).plus(ones), ones, 0)),
        refuses("q has shape [2]", () -> Prox.quadratic(matrix(1, 1), ones, 0)),
        refuses(
            "nu = 1.0 times the identity", () -> Prox.tightFrame(Prox.l1(1), Affine.dot(ones), 1)),
        refuses("there are 1 blocks, but h has 0", () -> Prox.separable(Blocks.of(new long[] {1}))),
        refuses("radius must be non-negative", () -> Sets.l1Ball(-1)),
        refuses("radius must be non-negative", () -> Sets.spectralBall(-1)),
        refuses("total must be non-negative", () -> Sets.simplex(-1)),
        refuses("trace must be non-negative", () -> Sets.spectraplex(-1)),
        refuses("bound must be a number", () -> Sets.maxEigenvalueAtMost(NAN)),
        refuses("k must be non-negative", () -> Sets.rank(-1)),
        refuses("lower is 2.0 and upper is 1.0 at [1]", () -> Sets.box(vector(0, 2), ones)),
        refuses("lower must be a number below", () -> Sets.box(INFINITY, INFINITY)),
        refuses("lower has shape [1], but upper has shape [2]", () -> Sets.box(vector(0), ones)),
        refuses("the set is empty: c is 0", () -> Sets.halfspace(vector(0, 0), -1)),
        refuses("the set is empty: d is 3.0", () -> Sets.boxHyperplane(ones, 3, 0, 1)),
        refuses("the set is empty", () -> Sets.affine(matrix(2, 1, 1, 0, 0), ones)),
        refuses("b has shape [2]", () -> Sets.affine(matrix(1, 1, 1), ones)));
  }

  @TestFactory
  Stream<DynamicTest> arguments() {
    INDArray v = vector(1, 2, 3, 4);
    return Stream.of(
        refuses(
            "weights has shape [2], but the argument has shape [4]",
            () -> Prox.l1(vector(1, 1)).prox(v, 1)),
        refuses("weights has shape [2]", () -> Prox.sortedL1(vector(1, 1)).value(v)),
        refuses("c has shape [2]", () -> Prox.linear(vector(1, 1), 0).value(v)),
        refuses("y has shape [2]", () -> Prox.hinge(1, vector(1, 1)).value(v)),
        refuses(
            "index 4, but the argument has only 4",
            () -> Prox.groupL2(1, new int[][] {{4}}).value(v)),
        refuses(
            "must be a square matrix, but has shape [1, 2]",
            () -> Sets.psdCone().prox(matrix(1, 1, 2), 1)),
        refuses(
            "must be a matrix, but has shape [2, 2, 2]",
            () -> Prox.nuclear(1).kernel(new long[] {2, 2, 2})),
        refuses("last axis of length 2", () -> Prox.complexL1(1).value(v)),
        refuses("must have 3 entries", () -> Sets.exponentialCone().value(v)),
        refuses("a row of A has shape [2]", () -> Sets.affine(matrix(1, 1, 1), vector(1)).value(v)),
        refuses("h must be convex", () -> Prox.conjugate(Prox.l0(1)).prox(v, 1)),
        refuses("set must be an indicator", () -> Prox.distance(1, Prox.l1(1)).prox(v, 1)),
        refuses("isIndicator is false", () -> Prox.distance(INFINITY, Prox.l1(1)).value(v)),
        refuses("isIndicator is false", () -> Indicator.ofKernel(Prox.l1(1)::kernel).value(v)),
        refuses("the kernel is null", () -> ProxFunction.ofKernel(shape -> null).value(v)),
        refuses("step must be positive", () -> Prox.l1(1).prox(v, 0)),
        refuses(
            "v must be finite, but has NaN at [0]", () -> Prox.nuclear(1).prox(vector(NAN), 1)));
  }
}
