package reference

import "math"

const (
	// unknown marks a part that still spans copies of different words.
	unknown = -1
	// floatBits is the size, as a power of 2 in pixels, below which float64 is
	// good to a millionth of a pixel.
	floatBits = 26
)

// A part is w⁻¹_θ(w_σ(G)) in pixels.
type part struct {
	m       matrix
	exact   *exact // m before rounding; set only in Plane.parts
	logMass float64
	// While σ undoes the end of θ, word is what remains of θ. After that, first is
	// the next symbol of σ.
	word, first int
}

func (r *Plane) owner(p *part) Owner { return Owner(p.word)*Owner(len(r.maps)) + Owner(p.first) }

// child appends n to σ.
func (r *Plane) child(p *part, n int) part {
	c := part{m: p.m.after(&r.rounded[n]), logMass: p.logMass, word: p.word, first: p.first}
	if w := &r.words[p.word]; p.first == unknown && w.parent >= 0 && w.symbol == n {
		c.word = w.parent
	} else if p.first == unknown {
		c.first = n
	}
	return c
}

// findParts subdivides exactly, and appends the parts in view once float64 can
// take over.
func (r *Plane) findParts(parts []part, m exact, p part) []part {
	if len(parts) > maxParts {
		r.spent(maxVisits)
	}
	if r.spent(256+m.below.BitLen()/32) ||
		r.sure && (m.misses(0, -r.Apron, r.Size.X+r.Apron) || m.misses(1, -r.Apron, r.Size.Y+r.Apron)) {
		return parts
	}
	if p.first != unknown && (m.bits() < floatBits || !r.sure) {
		p.m = m.rounded()
		p.exact = &m
		return append(parts, p)
	}
	for n, w := range r.maps {
		c := r.child(&p, n)
		c.logMass += math.Log(r.weights[n])
		parts = r.findParts(parts, m.after(w), c)
	}
	return parts
}
