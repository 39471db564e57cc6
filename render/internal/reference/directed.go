package reference

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/frondlab/frond/ifs"
)

const (
	// maxDirectedVisits is less than maxVisits, since each costs more.
	maxDirectedVisits = 1 << 26
	// labelBits is the room that an owner has for the number of a map.
	labelBits = 32
)

// A Directed is the reference for a graph-directed system.
type Directed struct {
	picture Picture
	system  *survey
	ctx     context.Context
	// lean and nearest are the camera's.
	lean, nearest float64
	// affine is set if every map is.
	affine bool
	// graph is set if the picture is of a function's graph, with x across.
	graph bool
	words []directedWord
	// copies has each w⁻¹_θ(w_n(G)) once, with the mass that it has in all words, least owner first.
	copies  []directedPart
	visits  int
	scratch []float64
}

// A directedWord is θ, with the whole of G_θ as a part.
type directedWord struct {
	parent, symbol, length int
	whole                  directedPart
	last                   bool // it has the full length, or stands for those that do
}

// NewDirected surveys a system, and enumerates the words.
func NewDirected(ctx context.Context, s *System, camera Camera, picture Picture) (*Directed, error) {
	system, err := newSurvey(s)
	if err != nil {
		return nil, err
	}
	r := &Directed{
		picture: picture,
		system:  system,
		ctx:     ctx,
		lean:    camera.lean(),
		nearest: camera.nearest(),
		affine:  s.isAffine(),
		graph:   s.graph && !camera.inSpace() && camera.Axes[0] == 1,
		scratch: make([]float64, 2*s.dim()),
	}
	for _, projection := range camera.projections(s, &picture) {
		r.words = append(r.words, directedWord{parent: -1, whole: directedPart{rows: projection, mass: 1}})
	}
	if err := r.listWords(); err != nil {
		return nil, err
	}
	r.listCopies()
	return r, r.finish()
}

// inverses returns the inverse of each map, or nil, and lists the maps that have one.
func (r *Directed) inverses() (inverses []mapping, letters []int, err error) {
	inverses = make([]mapping, len(r.system.nodes[0].edges))
	if r.system.inverse != nil && (r.picture.Depth > 0 || r.picture.Word != nil) {
		for n := range inverses {
			inverses[n] = r.system.inverse(n)
			if inverses[n] != nil {
				letters = append(letters, n)
			}
		}
	}
	for _, n := range r.picture.Word {
		if inverses[n] == nil {
			return nil, nil, singular(n)
		}
	}
	return inverses, letters, nil
}

func singular(n int) error {
	return fmt.Errorf("map %d is singular, so nothing continues along it", n+1)
}

func (r *Directed) listWords() error {
	inverses, invertible, err := r.inverses()
	if err != nil {
		return err
	}
	for i := 0; i < len(r.words); i++ {
		w := r.words[i]
		letters := r.picture.lettersAt(w.length, invertible)
		if len(letters) == 0 || r.graph && r.spans(&w.whole) {
			r.words[i].last = true
			continue
		}
		for _, n := range letters {
			whole := w.whole.of(inverses[n])
			whole.mass /= r.system.nodes[0].edges[n].weight * float64(len(letters))
			r.words = append(r.words, directedWord{parent: i, symbol: n, length: w.length + 1, whole: whole})
		}
		if len(r.words) > maxWords {
			return ErrTooMuch
		}
	}
	return nil
}

// spans reports whether a graph passes both sides of the picture. Longer words then add nothing
// that is seen.
func (r *Directed) spans(p *directedPart) bool {
	var left, right bool
	for _, probe := range r.system.probes[0] {
		x := p.rows.at(rowX, p.maps.apply(probe, r.scratch))
		left = left || x < float64(-r.picture.Apron-1)
		right = right || x > float64(r.picture.Size.X+r.picture.Apron+1)
	}
	return left && right
}

func (r *Directed) listCopies() {
	index := map[Owner]int{}
	var gather func(word int, mass float64)
	gather = func(word int, mass float64) {
		w := &r.words[word]
		whole := w.whole
		whole.mass = mass
		for n := range r.system.nodes[0].edges {
			e := &r.system.nodes[0].edges[n]
			owner := Owner(word)<<labelBits | Owner(e.label)
			at, seen := index[owner]
			switch {
			case r.spent():
				return
			case w.parent >= 0 && w.symbol == n:
				// This map undoes the word's last inverse, which leaves the word before it.
				gather(w.parent, mass*e.weight)
			case seen:
				r.copies[at].mass += mass * e.weight
			default:
				part := whole.child(e)
				part.owner = owner
				part.horizon = r.horizonOf(&part)
				index[owner] = len(r.copies)
				r.copies = append(r.copies, part)
			}
		}
	}
	for i, w := range r.words {
		if w.last {
			gather(i, w.whole.mass)
		}
	}
	slices.SortFunc(r.copies, func(a, b directedPart) int { return cmp.Compare(a.owner, b.owner) })
}

// spent counts a visit, and reports whether to give up.
func (r *Directed) spent() bool {
	r.visits++
	if r.visits%4096 == 0 && r.ctx.Err() != nil {
		r.visits = maxDirectedVisits
	}
	return r.visits >= maxDirectedVisits
}

// finish ends a count of visits, and returns why it was given up, if it was.
func (r *Directed) finish() error {
	if r.visits >= maxDirectedVisits && r.ctx.Err() == nil {
		return ErrTooMuch
	}
	r.visits = 0
	return r.ctx.Err()
}

// Address implements Truth.
func (r *Directed) Address(o Owner) (theta ifs.Word, n int) {
	for i := int(o >> labelBits); r.words[i].parent >= 0; i = r.words[i].parent {
		theta = append(theta, r.words[i].symbol)
	}
	slices.Reverse(theta)
	return theta, int(o & (1<<labelBits - 1))
}

// Sure implements Truth.
func (r *Directed) Sure() bool { return r.system.sure }

// Words implements Truth.
func (r *Directed) Words() (count int) {
	for _, w := range r.words {
		if w.last {
			count++
		}
	}
	return count
}
