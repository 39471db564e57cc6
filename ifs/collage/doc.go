// Package collage fits fractal functions to samples, to functions and to the solutions of
// equations, by the collage fit of Barnsley, Hegland and Massopust, "Numerics and
// fractals", section 6.1.
//
// The interval is cut into cells. On each, the fit u is a polynomial λ plus a copy of u
// on the cell's domain, scaled by a factor S: u = λ + Tu. For given factors these
// functions form a linear space. The Ritz fit is the member nearest the target. The
// collage fit is the member whose residual is orthogonal to every λ. It is cheaper, and
// if T has norm c < 1 its error is at most the Ritz error over √(1-c²).
package collage
