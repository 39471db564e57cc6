package reference

import (
	"slices"

	"github.com/frondlab/frond/ifs"
)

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
			all.grazed[at] = all.grazed[at] || c.grazed[at]
			if all.Marks[at].Owner < 0 && m.Owner >= 0 {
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
		if err != nil {
			return 0, err
		}
		total += mass
	}
	return total, nil
}

// Samples implements Truth.
func (l Layers) Samples(count int, seed uint64) (all [][2]float64, err error) {
	for _, t := range l {
		points, err := t.Samples(count/len(l), seed)
		if err != nil {
			return nil, err
		}
		all = append(all, points...)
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
