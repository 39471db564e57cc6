package ifs

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A contraction proves that a system has an attractor. In its metric, the map of each of some
// words scales lengths by at most ratio, which is below 1. Every infinite word begins with one of
// those, so they have the same attractor as the system.
type contraction struct {
	metric
	words []floatMap
	ratio float64
}

// A metric is the norm |T·v|.
type metric struct {
	t, inverse floatMap
}

// stretch is the most that w stretches a length. It overwrites scratch, which has room for
// the numbers of two maps.
func (m metric) stretch(w floatMap, scratch []float64) float64 {
	size := len(w.v)
	return m.t.composeIn(scratch[:size], w).composeIn(scratch[size:], m.inverse).norm()
}

// distortion is the condition number of T: the least collageFactor that this metric can give.
func (m metric) distortion() float64 { return m.t.norm() * m.inverse.norm() }

// collageFactor is the collage theorem's 1/(1-ratio), for Euclidean distances. A set that is within
// ε of its own image is within collageFactor·ε of the attractor.
func (c contraction) collageFactor() float64 { return c.distortion() / (1 - c.ratio) }

const (
	// maxRatio keeps a rounded rotation from passing for a contraction.
	maxRatio = 1 - 1e-9
	// maxWords bounds the search for words that contract.
	maxWords = 4096
)

// findContraction tries several metrics, first on the maps themselves and then
// on longer words, and keeps the one that gives the tightest bounds.
func findContraction(maps []floatMap) (best contraction, found bool) {
	candidates := metrics(maps)
	for _, words := range []int{0, maxWords} {
		for _, m := range candidates {
			if found && m.distortion() >= best.collageFactor() {
				continue
			}
			c, ok := contractIn(m, maps, words)
			if ok && (!found || c.collageFactor() < best.collageFactor()) {
				best, found = c, true
			}
		}
		if found {
			break
		}
	}
	return best, found
}

// contractIn replaces each word that does not contract by its extensions, until
// all do or there would be more than the given number.
func contractIn(m metric, maps []floatMap, words int) (contraction, bool) {
	c := contraction{metric: m, words: make([]floatMap, 0, len(maps))}
	scratch := make([]float64, 2*len(m.t.v))
	queue := slices.Clip(maps)
	for i := 0; i < len(queue); i++ {
		w := queue[i]
		if s := m.stretch(w, scratch); s <= maxRatio {
			c.words = append(c.words, w)
			c.ratio = max(c.ratio, s)
			continue
		}
		if len(queue)+len(maps) > words {
			return contraction{}, false
		}
		for _, next := range maps {
			queue = append(queue, w.compose(next))
		}
	}
	return c, true
}

// metrics returns the Euclidean metric first, then the one that the maps deform
// least, then some that weigh each coordinate above or below the next.
func metrics(maps []floatMap) []metric {
	dim := maps[0].dim
	graded := func(step float64) metric {
		t := mat.NewDiagDense(dim, nil)
		inverse := mat.NewDiagDense(dim, nil)
		for i := range dim {
			t.SetDiag(i, math.Pow(step, float64(i)))
			inverse.SetDiag(i, 1/t.At(i, i))
		}
		return metric{linearMap(t), linearMap(inverse)}
	}
	out := []metric{graded(1)}
	if m, ok := naturalMetric(maps); ok {
		out = append(out, m)
	}
	for _, bits := range []int{1, 2, 3, 5, 8, 12, 18, 26, 40} {
		out = append(out, graded(math.Ldexp(1, bits)), graded(math.Ldexp(1, -bits)))
	}
	return out
}

// naturalMetric finds Q with Σ AᵀQA ∝ Q by power iteration. Maps that are
// similitudes in some coordinates are similitudes in this metric.
func naturalMetric(maps []floatMap) (metric, bool) {
	dim := maps[0].dim
	maps = maps[:min(len(maps), 64)]
	q := mat.NewDense(dim, dim, nil)
	for i := range dim {
		q.Set(i, i, 1/float64(dim))
	}
	var half, term mat.Dense
	for range 40 {
		sum := mat.NewDense(dim, dim, nil)
		for _, w := range maps {
			half.Mul(q, w.linear())
			term.Mul(w.linear().T(), &half)
			sum.Add(sum, &term)
		}
		// Averaging with the last Q damps the cycle that a rotation would cause.
		sum.Scale(1/mat.Trace(sum), sum)
		q.Add(q, sum)
		q.Scale(0.5, q)
	}
	var factor mat.Cholesky
	if math.IsNaN(mat.Sum(q)) || !factor.Factorize(mat.NewSymDense(dim, q.RawMatrix().Data)) {
		return metric{}, false
	}
	var t, inverse mat.TriDense
	factor.UTo(&t)
	if factor.Cond() > 1e8 || inverse.InverseTri(&t) != nil {
		return metric{}, false
	}
	return metric{linearMap(&t), linearMap(&inverse)}, true
}
