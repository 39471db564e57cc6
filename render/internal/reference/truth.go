package reference

import (
	"slices"

	"github.com/frondlab/frond/ifs"
)

// A Truth is a picture made ready to draw: a Reference, a Net, or Layers of them.
type Truth interface {
	// Ink finds the set on a grid of so many cells a pixel.
	Ink(cells int) (*Canvas, error)
	// Mass finds the measure in square blocks of pixels, down to parts lighter than grain.
	Mass(block int, grain float64, deposit func(Deposit)) error
	// TotalMass estimates the mass in the picture, to a few parts in a thousand.
	TotalMass() (float64, error)
	// Samples returns up to count points of the set that lie in the picture, in pixels.
	Samples(count int, seed uint64) ([][2]float64, error)
	// Address names the copy that an owner stands for.
	Address(o Owner) (theta ifs.Word, n int)
	// Sure reports whether the set has sure bounds. If not, the truth is a chaos game of its own.
	Sure() bool
	// Words is the number of words that were drawn.
	Words() int
}

// totalMass begins from an upper bound. Each pass weighs finely enough to tell whether the last
// was far too high.
func totalMass(t Truth, total float64, side int) (float64, error) {
	for range 256 {
		bound := total
		total = 0
		if err := t.Mass(side, bound/(1<<16), func(d Deposit) { total += d.Mass }); err != nil {
			return 0, err
		}
		if total > bound/4 || bound == 0 || !t.Sure() {
			break
		}
		total = max(total, bound/(1<<12))
	}
	return total, nil
}

// Layers are pictures laid over each other, the first on top.
type Layers []Truth

const layerShift = 56

// Layer is the index of the layer that an owner is in.
func (o Owner) Layer() int { return int(o >> layerShift) }

// Ink implements Truth.
func (l Layers) Ink(cells int) (all *Canvas, err error) {
	for i, t := range l {
		c, err := t.Ink(cells)
		if err != nil {
			return nil, err
		}
		if all == nil {
			all = c
		}
		for at, m := range c.Marks {
			if all.grazed[at] = all.grazed[at] || c.grazed[at]; all.Marks[at].Owner < 0 && m.Owner >= 0 {
				all.Marks[at] = Mark{m.Owner | Owner(i)<<layerShift, m.X, m.Y}
			}
		}
	}
	return all, nil
}

// Mass implements Truth.
func (l Layers) Mass(block int, grain float64, deposit func(Deposit)) error {
	for i, t := range l {
		if err := t.Mass(block, grain, func(d Deposit) {
			d.Owner |= Owner(i) << layerShift
			deposit(d)
		}); err != nil {
			return err
		}
	}
	return nil
}

// TotalMass implements Truth.
func (l Layers) TotalMass() (total float64, err error) {
	for _, t := range l {
		mass, err := t.TotalMass()
		if total += mass; err != nil {
			return 0, err
		}
	}
	return total, nil
}

// Samples implements Truth.
func (l Layers) Samples(count int, seed uint64) (all [][2]float64, err error) {
	for _, t := range l {
		points, err := t.Samples(count/len(l), seed)
		if all = append(all, points...); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// Address implements Truth.
func (l Layers) Address(o Owner) (ifs.Word, int) {
	return l[o.Layer()].Address(o & (1<<layerShift - 1))
}

// Sure implements Truth.
func (l Layers) Sure() bool { return !slices.ContainsFunc(l, func(t Truth) bool { return !t.Sure() }) }

// Words implements Truth.
func (l Layers) Words() (count int) {
	for _, t := range l {
		count += t.Words()
	}
	return count
}
