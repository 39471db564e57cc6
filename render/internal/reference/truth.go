package reference

import (
	"errors"
	"image"
	"math/big"

	"github.com/frondlab/frond/ifs"
)

// maxWords bounds the words of one picture.
const maxWords = 1 << 18

// ErrTooMuch means that a picture is beyond the reference.
var ErrTooMuch = errors.New("too many parts overlap in this window for the reference to enumerate")

// A Picture says which continuations to draw, and where.
type Picture struct {
	Window [4]*big.Rat // x0, x1, y0, y1
	Size   image.Point
	Apron  int      // pixels to draw beyond each edge
	Depth  int      // of all words, if Word is nil
	Word   ifs.Word // of one continuation
}

// lettersAt lists the symbols that may follow a word of some length, out of those whose maps have
// inverses.
func (p *Picture) lettersAt(length int, invertible []int) []int {
	switch {
	case p.Word != nil:
		return p.Word[length:min(length+1, len(p.Word))]
	case length == p.Depth:
		return nil
	}
	return invertible
}

// An Owner numbers the copy that a point belongs to. Shorter words come first.
type Owner int64

// A Truth is a picture made ready to draw: a Plane, a Directed, or Layers of them.
type Truth interface {
	// Ink finds the set on a grid of so many cells a pixel.
	Ink(cells int) (*Canvas, error)
	// Mass finds the measure in square blocks of pixels, down to parts lighter than grain.
	Mass(block int, grain float64, deposit func(Deposit)) error
	// TotalMass estimates the mass in the picture, to a few parts in a thousand.
	TotalMass() (float64, error)
	// Samples returns up to count points of the set that lie in the picture, in pixels.
	Samples(count int, seed uint64) ([][2]float64, error)
	// Address returns the shortest word θ whose continuation has an owner's points, and the map n
	// for which they lie in w⁻¹_θ(w_n(G)).
	Address(o Owner) (theta ifs.Word, n int)
	// Sure reports whether the set is bounded and its parts shrink. If not, the truth is a chaos
	// game of its own.
	Sure() bool
	// Words is the number of words that were drawn.
	Words() int
}

// totalMass begins from an upper bound. Each pass weighs finely enough to tell whether the last
// was far too high.
func totalMass(t Truth, total float64, size image.Point) (float64, error) {
	for range 256 {
		bound := total
		total = 0
		if err := t.Mass(max(size.X, size.Y), bound/(1<<16), func(d Deposit) { total += d.Mass }); err != nil {
			return 0, err
		}
		if total > bound/4 || bound == 0 || !t.Sure() {
			break
		}
		total = max(total, bound/(1<<12))
	}
	return total, nil
}
