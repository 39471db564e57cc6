package reference

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
)

const (
	// allWords is the most words that are taken one by one. Past it, a word whose
	// function already spans the window stands for all that extend it.
	allWords  = 1024
	maxParts  = 1 << 20
	maxVisits = 1 << 30
)

// A Plane is the reference for affine maps of the plane. It subdivides in whole numbers until
// float64 is good enough.
type Plane struct {
	Picture
	system  *ifs.System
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

// NewPlane enumerates the words, and finds what of each is in view.
func NewPlane(ctx context.Context, system *ifs.System, picture Picture) (*Plane, error) {
	r, err := planeOfMaps(system, picture)
	if err != nil {
		return nil, err
	}
	r.ctx = ctx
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

// planeOfMaps returns a Plane that has its maps and their inverses, but as yet no words.
func planeOfMaps(system *ifs.System, picture Picture) (*Plane, error) {
	r := &Plane{Picture: picture, system: system, weights: system.Weights(), inverses: map[int]exact{}}
	if err := r.setCoordinates(); err != nil {
		return nil, err
	}
	back, _ := r.box.Inverse()
	for n := range system.Len() {
		w := back.Compose(system.Map(n).Compose(r.box))
		r.maps = append(r.maps, toExact(w))
		r.rounded = append(r.rounded, r.maps[n].rounded())
		if inverse, ok := w.Inverse(); ok {
			r.inverses[n] = toExact(inverse)
			r.letters = append(r.letters, n)
		} else if slices.Contains(picture.Word, n) {
			return nil, singular(n)
		}
		if n == 0 {
			r.anchor = fixedPoint(w)
		}
	}
	return r, nil
}

func (r *Plane) setCoordinates() (err error) {
	var bounds ifs.Box
	bounds, r.sure = r.system.Bounds()
	var middle, half [2]float64
	for i := range 2 {
		middle[i] = (bounds.Min[i] + bounds.Max[i]) / 2
		half[i] = (bounds.Max[i] - bounds.Min[i]) / 2 * (1 + 1e-9)
	}
	least := max(1e-12*max(half[0], half[1]), 1e-300)
	if r.box, err = ifs.Plane(max(half[0], least), 0, 0, max(half[1], least), middle[0], middle[1]); err != nil {
		return err
	}
	// A point on the edge between two pixels belongs to the right or lower one, and
	// the bias keeps rounding from undoing that.
	bias := big.NewRat(1, 1<<18)
	x0, x1, y0, y1 := r.Window[0], r.Window[1], r.Window[2], r.Window[3]
	across := new(big.Rat).Quo(big.NewRat(int64(r.Size.X), 1), new(big.Rat).Sub(x1, x0))
	down := new(big.Rat).Quo(big.NewRat(int64(r.Size.Y), 1), new(big.Rat).Sub(y0, y1))
	r.pixels, err = ifs.NewMap(
		[]*big.Rat{across, new(big.Rat), new(big.Rat).Sub(bias, new(big.Rat).Mul(across, x0))},
		[]*big.Rat{new(big.Rat), down, new(big.Rat).Sub(bias, new(big.Rat).Mul(down, y1))})
	return err
}

func (r *Plane) listWords() error {
	shorten := r.Word == nil && math.Pow(float64(len(r.letters)), float64(r.Depth)) > allWords
	ends := r.domain()
	r.words = []word{{parent: -1, m: toExact(r.pixels.Compose(r.box))}}
	for i := 0; i < len(r.words); i++ {
		w := r.words[i]
		letters := r.lettersAt(w.length, r.letters)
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

// domain returns the two ends of a function's graph, or nil for another set.
func (r *Plane) domain() []exact {
	if r.system.Knots() == nil {
		return nil
	}
	back, _ := r.box.Inverse()
	end := func(n int) exact { return fixedPoint(back.Compose(r.system.Map(n).Compose(r.box))) }
	return []exact{end(0), end(r.system.Len() - 1)}
}

func (r *Plane) spans(m exact, ends []exact) bool {
	a, b := m.after(ends[0]).rounded().e, m.after(ends[1]).rounded().e
	return min(a, b) < float64(-r.Apron) && max(a, b) > float64(r.Size.X+r.Apron)
}

func (r *Plane) err() error {
	if r.visits > maxVisits && r.ctx.Err() == nil {
		return ErrTooMuch
	}
	return r.ctx.Err()
}

// spent counts work, and reports whether to give up.
func (r *Plane) spent(visits int) bool {
	before := r.visits
	r.visits += visits
	if before>>20 != r.visits>>20 && r.ctx.Err() != nil {
		r.visits = maxVisits + 1
	}
	return r.visits > maxVisits
}

// Address implements Truth.
func (r *Plane) Address(o Owner) (theta ifs.Word, n int) {
	for i := int(o) / len(r.maps); i > 0; i = r.words[i].parent {
		theta = append(theta, r.words[i].symbol)
	}
	slices.Reverse(theta)
	return theta, int(o) % len(r.maps)
}

// Sure implements Truth.
func (r *Plane) Sure() bool { return r.sure }

// Words implements Truth.
func (r *Plane) Words() (count int) {
	for _, w := range r.words {
		if w.last {
			count++
		}
	}
	return count
}
