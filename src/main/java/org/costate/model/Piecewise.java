package org.costate.model;

/**
 * A function made of cubic pieces, constant outside its knots.
 *
 * @param knots increasing times, at least one
 * @param coefficients four for each knot: from knot i to the next the value is Σₖ c[4i + k]·(t −
 *     knots[i])ᵏ. The last knot's piece is constant, and before the first knot the value is c[0].
 */
public record Piecewise(double[] knots, double[] coefficients) {}
