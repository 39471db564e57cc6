// Package local holds local iterated function systems, in which each map has a domain of its
// own, and the fractal functions that they define (Barnsley, Hegland and Massopust, "Numerics
// and fractals", which the comments call the paper).
package local
