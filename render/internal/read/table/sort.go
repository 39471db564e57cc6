package table

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/frondlab/frond/render/internal/read/text"
)

// maxMeanBits bounds the denominator of a sum, which grows with every fraction that is added.
const maxMeanBits = 1 << 13

// A place is a row's index, with its x rounded for quick comparison.
type place struct {
	x     float64
	index int
}

func (r *reader) row(p place) []string {
	n := len(r.chosen)
	return r.cells[p.index*n : (p.index+1)*n : (p.index+1)*n]
}

// sortRows sorts the rows by x, and leaves one row for each x.
func (r *reader) sortRows() error {
	places := make([]place, len(r.Lines))
	for i := range places {
		places[i] = place{nearest(r.cells[i*len(r.chosen)]), i}
	}
	slices.SortFunc(places, func(a, b place) int {
		if a.x != b.x {
			return cmp.Compare(a.x, b.x)
		}
		return cmp.Or(compare(r.row(a)[0], r.row(b)[0]), a.index-b.index)
	})
	lines := make([]int, 0, len(places))
	r.Rows = make([][]string, 0, len(places))
	for len(places) > 0 {
		n := 1
		for n < len(places) && places[n].x == places[0].x && r.row(places[n])[0] == r.row(places[0])[0] {
			n++
		}
		kept, err := r.merge(places[:n])
		if err != nil {
			return err
		}
		r.Rows = append(r.Rows, r.row(kept))
		lines = append(lines, r.Lines[kept.index])
		places = places[n:]
	}
	merged := len(r.Lines) - len(lines)
	r.Lines = lines
	if merged > 0 {
		r.warn("merged %s into others with the same x", text.Count(merged, "row"))
	}
	return nil
}

// merge returns the row that stands for a group with one x, given in the file's order.
func (r *reader) merge(group []place) (place, error) {
	first := group[0]
	other := slices.IndexFunc(group[1:], func(p place) bool { return !slices.Equal(r.row(p), r.row(first)) })
	switch {
	case r.Repeats == "last":
		return group[len(group)-1], nil
	case r.Repeats == "first" || other < 0:
		return first, nil
	case r.Repeats == "":
		x := "date"
		if !r.Table.Dates {
			x = "x, " + text.Quote(r.row(first)[0]) + ","
		}
		return first, text.Errorf(r.Lines[group[1+other].index], "this row has the same %s as line %d but another y; give `repeats` mean, first or last, or choose another column with `x`",
			x, r.Lines[first.index])
	}
	for column := 1; column < len(r.chosen); column++ {
		sum := new(big.Rat)
		for _, p := range group {
			sum.Add(sum, exact(r.row(p)[column]))
			if sum.Denom().BitLen() > maxMeanBits {
				return first, text.Errorf(r.Lines[p.index], "the exact mean at this x is over the limit of %d bits; write the values as decimals", maxMeanBits)
			}
		}
		r.row(first)[column] = spell(sum.Quo(sum, big.NewRat(int64(len(group)), 1)))
	}
	return first, nil
}
