// Package reference draws attractors and their continuations slowly, straight from the
// definitions, so that it can check the renderer. Of this module it imports only the mathematics
// under ifs/: it shares no lowering, planner, camera or back end with what it checks.
//
// For each word θ it takes the whole of G_θ = w⁻¹_θ1 ∘ … ∘ w⁻¹_θk(G) (Barnsley and Vince,
// "Fractal continuation", (11)), and subdivides it by G = ∪ w_n(G).
//
// There are two references, and each is a [Truth]. A [Plane] is for affine maps of the plane,
// and is exact at any zoom. A [Directed] is for any graph-directed [System], in float64. The
// functions whose names begin with Of write the objects of ifs/ as such systems.
package reference
