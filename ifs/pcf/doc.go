// Package pcf builds functions on post-critically finite self-similar sets in the
// plane, after de Amo, Díaz Carrillo and Fernández Sánchez, "PCF self-similar sets
// and fractal interpolation". Theorems are numbered as there.
//
// A [Set] K is the union of its cells F_i(K), which meet only at images of a finite
// boundary V_0. Its vertices of level m, V_m, are the images of V_0 under all words
// of m maps. A [Basis] extends values on V_0 to all of K, harmonically or by
// polynomials. A [Function] solves h(F_i x) = ρ_i·h(x) + r_i(x), with each r_i in
// the span of a basis.
//
// Maps and vertices are indexed from 0 in code, and numbered from 1 in errors. All
// three types are immutable: numbers are copied on the way in and on the way out.
package pcf
