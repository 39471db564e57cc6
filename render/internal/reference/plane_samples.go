package reference

import (
	"math/rand/v2"
	"slices"

	"github.com/frondlab/frond/ifs"
)

// Samples returns up to count points of the set that lie in the picture, in
// pixels. Each is w⁻¹_θ(w_σ(p)), for a random θ of the full length, a random σ and
// the fixed point p of the first map, computed without rounding.
func (r *Plane) Samples(count int, seed uint64) ([][2]float64, error) {
	random := rand.New(rand.NewPCG(seed, 0))
	last := slices.DeleteFunc(slices.Clone(r.words), func(w word) bool { return !w.last })
	var points [][2]float64
	for try := 0; r.sure && len(r.parts) > 0 && try < 8*count && len(points) < count; try++ {
		parts := r.parts
		if w := last[random.IntN(len(last))]; len(r.lettersAt(w.length, r.letters)) > 0 {
			for length := w.length; length < r.Depth; length++ {
				w.m = w.m.after(r.inverses[r.letters[random.IntN(len(r.letters))]])
			}
			parts = r.findParts(nil, w.m, part{})
			if len(parts) == 0 {
				continue
			}
		}
		p := parts[random.IntN(len(parts))]
		steps := 4096
		if sigma, ok := r.wander(&p.m, random, &steps); ok {
			point := r.anchor
			for _, n := range sigma {
				point = r.maps[n].after(point)
			}
			at := p.exact.after(point).rounded()
			points = append(points, [2]float64{at.e, at.f})
		}
	}
	return points, r.err()
}

// wander finds a random σ, last symbol first, that leads to a speck in the picture.
func (r *Plane) wander(m *matrix, random *rand.Rand, steps *int) (ifs.Word, bool) {
	b := m.bounds()
	*steps--
	if *steps < 0 || !b.meets(&r.Picture, 0) {
		return nil, false
	}
	if b.size() < 1.0/16 {
		return nil, b.left > 0 && b.top > 0 && b.right < float64(r.Size.X) && b.bottom < float64(r.Size.Y)
	}
	for _, n := range random.Perm(len(r.maps)) {
		part := m.after(&r.rounded[n])
		if sigma, ok := r.wander(&part, random, steps); ok {
			return append(sigma, n), true
		}
	}
	return nil, false
}
