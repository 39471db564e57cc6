// Package reference draws continuations slowly, straight from the definitions,
// in whole numbers and float64. It shares no code with the planner or the
// kernels, so that it can check them.
//
// For each word θ it takes the whole of G_θ = w⁻¹_θ1 ∘ … ∘ w⁻¹_θk(G) (Barnsley and
// Vince, "Fractal continuation", (11)), and subdivides it by G = ∪ w_n(G).
package reference

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
)

const (
	// allWords is the most words that are taken one by one. Past it, a word whose
	// function already spans the window stands for all that extend it.
	allWords  = 1024
	maxWords  = 1 << 18
	maxParts  = 1 << 20
	maxVisits = 1 << 30
)

// ErrTooMuch means that a picture is beyond the reference.
var ErrTooMuch = errors.New("too many parts overlap in this window for the reference to enumerate")

// A Subject is a picture to draw.
type Subject struct {
	System *ifs.System
	Window [4]*big.Rat // x0, x1, y0, y1
	Size   image.Point
	Apron  int      // pixels to draw beyond each edge
	Depth  int      // of all words, if Word is nil
	Word   ifs.Word // of one continuation
}

// A Reference is a subject made ready to draw.
type Reference struct {
	Subject
	ctx     context.Context
	sure    bool
	weights []float64
	// box takes the square [-1, 1]² to a box around the attractor, and maps are the
	// system's in the square's coordinates.
	box, pixels ifs.Map
	maps        []exact
	rounded     []matrix
	inverses    map[int]exact
	letters     []int
	anchor      exact // a constant map to a point of the attractor
	words       []word
	parts       []part
	visits      int
}

// A word is θ, with the map from the square to G_θ in pixels.
type word struct {
	parent, symbol, length int
	m                      exact
	logMass                float64
	last                   bool // it has the full length, or stands for those that do
}

// New enumerates the words, and finds what of each is in view.
func New(ctx context.Context, s Subject) (*Reference, error) {
	r := &Reference{Subject: s, ctx: ctx, weights: s.System.Weights(), inverses: map[int]exact{}}
	if s.Word != nil {
		r.Depth = len(s.Word)
	}
	if err := r.setCoordinates(); err != nil {
		return nil, err
	}
	back, _ := r.box.Inverse()
	for n := range s.System.Len() {
		w := back.Compose(s.System.Map(n).Compose(r.box))
		r.maps = append(r.maps, toExact(w))
		r.rounded = append(r.rounded, r.maps[n].rounded())
		if inverse, ok := w.Inverse(); ok {
			r.inverses[n], r.letters = toExact(inverse), append(r.letters, n)
		} else if slices.Contains(s.Word, n) {
			return nil, fmt.Errorf("map %d is singular, so nothing continues along it", n+1)
		}
		if n == 0 {
			r.anchor = fixedPoint(w)
		}
	}
	if err := r.listWords(); err != nil {
		return nil, err
	}
	for i, w := range r.words {
		if w.last {
			r.parts = r.findParts(r.parts, w.m, part{word: i, first: unknown, logMass: w.logMass})
		}
	}
	return r, r.err()
}

func (r *Reference) setCoordinates() (err error) {
	var bounds ifs.Box
	bounds, r.sure = r.System.Bounds()
	var middle, half [2]float64
	for i := range 2 {
		middle[i], half[i] = (bounds.Min[i]+bounds.Max[i])/2, (bounds.Max[i]-bounds.Min[i])/2*(1+1e-9)
	}
	least := max(1e-12*max(half[0], half[1]), 1e-300)
	if r.box, err = ifs.Plane(max(half[0], least), 0, 0, max(half[1], least), middle[0], middle[1]); err != nil {
		return err
	}
	// A point on the edge between two pixels belongs to the right or lower one, and
	// the nudge keeps rounding from undoing that.
	nudge := big.NewRat(1, 1<<18)
	x0, x1, y0, y1 := r.Window[0], r.Window[1], r.Window[2], r.Window[3]
	across := new(big.Rat).Quo(big.NewRat(int64(r.Size.X), 1), new(big.Rat).Sub(x1, x0))
	down := new(big.Rat).Quo(big.NewRat(int64(r.Size.Y), 1), new(big.Rat).Sub(y0, y1))
	r.pixels, err = ifs.NewMap(
		[]*big.Rat{across, new(big.Rat), new(big.Rat).Sub(nudge, new(big.Rat).Mul(across, x0))},
		[]*big.Rat{new(big.Rat), down, new(big.Rat).Sub(nudge, new(big.Rat).Mul(down, y1))})
	return err
}

func (r *Reference) listWords() error {
	shorten := r.Word == nil && math.Pow(float64(len(r.letters)), float64(r.Depth)) > allWords
	ends := r.domain()
	r.words = []word{{parent: -1, m: toExact(r.pixels.Compose(r.box))}}
	for i := 0; i < len(r.words); i++ {
		w := r.words[i]
		letters := r.lettersAt(w.length)
		if len(letters) == 0 || shorten && ends != nil && r.spans(w.m, ends) {
			r.words[i].last = true
			continue
		}
		for _, n := range letters {
			logMass := w.logMass - math.Log(r.weights[n]*float64(len(letters)))
			r.words = append(r.words, word{i, n, w.length + 1, w.m.after(r.inverses[n]), logMass, false})
		}
		if len(r.words) > maxWords {
			return ErrTooMuch
		}
	}
	return nil
}

// lettersAt lists the symbols that may follow a word of this length.
func (r *Reference) lettersAt(length int) []int {
	switch {
	case length == r.Depth:
		return nil
	case r.Word != nil:
		return r.Word[length : length+1]
	}
	return r.letters
}

// domain returns the two ends of a function's graph, or nil for another set.
func (r *Reference) domain() []exact {
	if r.System.Knots() == nil {
		return nil
	}
	back, _ := r.box.Inverse()
	end := func(n int) exact { return fixedPoint(back.Compose(r.System.Map(n).Compose(r.box))) }
	return []exact{end(0), end(r.System.Len() - 1)}
}

func (r *Reference) spans(m exact, ends []exact) bool {
	a, b := m.after(ends[0]).rounded().e, m.after(ends[1]).rounded().e
	return min(a, b) < float64(-r.Apron) && max(a, b) > float64(r.Size.X+r.Apron)
}

func (r *Reference) err() error {
	if r.visits > maxVisits && r.ctx.Err() == nil {
		return ErrTooMuch
	}
	return r.ctx.Err()
}

// spent counts work, and reports whether to give up.
func (r *Reference) spent(visits int) bool {
	before := r.visits
	if r.visits += visits; before>>20 != r.visits>>20 && r.ctx.Err() != nil {
		r.visits = maxVisits + 1
	}
	return r.visits > maxVisits
}

// An Owner numbers the copy that a point belongs to. Shorter words come first.
type Owner int64

// Address returns the shortest word θ whose continuation has the owner's points,
// and the map n for which they lie in w⁻¹_θ(w_n(G)).
func (r *Reference) Address(o Owner) (theta ifs.Word, n int) {
	for i := int(o) / len(r.maps); i > 0; i = r.words[i].parent {
		theta = append(theta, r.words[i].symbol)
	}
	slices.Reverse(theta)
	return theta, int(o) % len(r.maps)
}

// Sure reports whether the attractor has sure bounds. If not, the reference can
// only play a chaos game of its own.
func (r *Reference) Sure() bool { return r.sure }

// Words is the number of words that were drawn.
func (r *Reference) Words() (count int) {
	for _, w := range r.words {
		if w.last {
			count++
		}
	}
	return count
}
