// Package measure gives the values of a scene's function, and the facts about its set. It is
// all that frond eval and frond info print.
//
// An [Evaluator] gives values: at chosen points, on a grid, along continuations, of derivatives
// and of the integral. Each value is exact, or right to within one unit in its last decimal
// place. The exception is the integral of a formula, whose error is estimated and not proved.
// [Evaluator.Func] gives the function as a plain func(float64) float64.
//
// [Describe] gives the [Facts]: the maps, the dimension, the bounds, the integral and the
// smoothness.
//
// A fault in the scene is a *scene.Error, and one in the [Options] is an *[OptionError]. Any
// other error is about the arguments of the call. The errors of package interp, such as
// *interp.DomainError, can be found in them with errors.As.
package measure
