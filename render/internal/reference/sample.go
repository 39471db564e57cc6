package reference

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/frondlab/frond/ifs"
)

// Samples returns up to count points of the set that lie in the picture, in
// pixels. Each is w⁻¹_θ(w_σ(p)), for a random θ of the full length, a random σ and
// the fixed point p of the first map, computed without rounding.
func (r *Reference) Samples(count int, seed uint64) ([][2]float64, error) {
	random := rand.New(rand.NewPCG(seed, 0))
	last := slices.DeleteFunc(slices.Clone(r.words), func(w word) bool { return !w.last })
	var points [][2]float64
	for try := 0; r.sure && len(r.parts) > 0 && try < 8*count && len(points) < count; try++ {
		parts := r.parts
		if w := last[random.IntN(len(last))]; len(r.lettersAt(w.length)) > 0 {
			for length := w.length; length < r.Depth; length++ {
				w.m = w.m.after(r.inverses[r.letters[random.IntN(len(r.letters))]])
			}
			if parts = r.findParts(nil, w.m, part{}); len(parts) == 0 {
				continue
			}
		}
		p, steps := parts[random.IntN(len(parts))], 4096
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
func (r *Reference) wander(m *matrix, random *rand.Rand, steps *int) (ifs.Word, bool) {
	left, right, top, bottom := m.bounds()
	width, height := float64(r.Size.X), float64(r.Size.Y)
	if *steps--; *steps < 0 || right < 0 || bottom < 0 || left > width || top > height {
		return nil, false
	}
	if max(right-left, bottom-top) < 1.0/16 {
		return nil, left > 0 && top > 0 && right < width && bottom < height
	}
	for _, n := range random.Perm(len(r.maps)) {
		part := m.after(&r.rounded[n])
		if sigma, ok := r.wander(&part, random, steps); ok {
			return append(sigma, n), true
		}
	}
	return nil, false
}

// A Replayer repeats in float64 what a device did in float32.
type Replayer struct {
	maps           []matrix
	start, toPixel matrix
}

// Replayer follows orbits through w⁻¹_θ∘w_σ. Their starting points are given in
// the coordinates of frame.
func (r *Reference) Replayer(theta, sigma ifs.Word, frame ifs.Map) (*Replayer, error) {
	m := toExact(r.pixels.Compose(r.box))
	for _, n := range theta {
		inverse, ok := r.inverses[n]
		if !ok {
			return nil, fmt.Errorf("map %d is singular, so nothing continues along it", n+1)
		}
		m = m.after(inverse)
	}
	// Composing σ in halves keeps the numbers of a deep zoom short for longer.
	var compose func(word ifs.Word) exact
	compose = func(word ifs.Word) exact {
		if len(word) == 1 {
			return r.maps[word[0]]
		}
		return compose(word[:len(word)/2]).after(compose(word[len(word)/2:]))
	}
	back, _ := r.box.Inverse()
	return &Replayer{r.rounded, toExact(back.Compose(frame)).rounded(), m.after(compose(sigma)).rounded()}, nil
}

// Pixel returns where the choices lead from a starting point.
func (p *Replayer) Pixel(start [2]float64, choices []int) [2]float64 {
	x, y := p.start.apply(start[0], start[1])
	for _, n := range choices {
		x, y = p.maps[n].apply(x, y)
	}
	x, y = p.toPixel.apply(x, y)
	return [2]float64{x, y}
}
