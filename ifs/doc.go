// Package ifs is the mathematics of iterated function systems: affine maps,
// systems of them, words, and bounds on their attractors. It knows nothing of
// GL or of files.
//
// Maps hold exact rationals, so a system means the same at every zoom. Maps are
// indexed from 0 in code, and numbered from 1 in text and in errors, as in
// Barnsley and Vince, "Fractal continuation".
package ifs
