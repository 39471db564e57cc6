// Package interp builds fractal interpolation functions: continuous functions
// through given points, whose graphs are attractors. It evaluates them and their
// continuations, exactly or to any number of digits, and does their calculus.
//
// A [Function] solves the equations f(L(x)) = F(x, g(x)), one on each cell of its interval.
// Usually g is f itself. In a local or a super function it is another level: a function with
// an interval and equations of its own. Inside the package, a position t is a point of a level,
// measured from 0 at its left end to 1 at its right.
package interp
