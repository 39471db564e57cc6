// Package analytic holds systems in the plane whose maps are formulas (Barnsley and Vince,
// "Fractal continuation", sections 3 to 5). A map may be defined on only part of the plane.
// Elsewhere it gives NaN, and the point is dropped (Remark 5.5).
package analytic
