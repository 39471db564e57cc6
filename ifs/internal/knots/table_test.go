package knots

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/frondlab/frond/ifs/internal/rat"
)

// squares returns the points (i/3, i²/7), for i from 0 to cells.
func squares(cells int) (points [][2]*big.Rat) {
	for i := range int64(cells + 1) {
		points = append(points, [2]*big.Rat{big.NewRat(i, 3), big.NewRat(i*i, 7)})
	}
	return points
}

func TestEachMapTakesTheEndsToItsCell(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cells := rapid.IntRange(FewMaps+1, FewMaps+9).Draw(t, "cells")
		scale := big.NewRat(rapid.Int64Range(-9, 9).Draw(t, "scale"), 10)
		n := rapid.IntRange(0, cells-1).Draw(t, "n")
		points := squares(cells)
		table := New(points, []*big.Rat{scale})
		entry := func(k int) *big.Rat { return table.Exact(table.Entries()[k], n) }
		for end, p := range [][2]*big.Rat{points[0], points[cells]} {
			for row := range 2 {
				image := entry(3*row + 2)
				rat.AddProduct(image, entry(3*row), p[0])
				rat.AddProduct(image, entry(3*row+1), p[1])
				if want := points[n+end][row]; image.Cmp(want) != 0 {
					t.Fatalf("end %d goes to %v, want %v", end, image, want)
				}
			}
		}
		if got := table.RoundAt(n, table.Entries()[4])[0]; got != rat.Float(scale) {
			t.Fatalf("the factor of y is %v, want %v", got, scale)
		}
	})
}

func TestSumsAndChordOfAParabola(t *testing.T) {
	table := New(squares(100), []*big.Rat{new(big.Rat)})
	q := table.Quantities(func(c Cell) []*big.Rat { return []*big.Rat{c.Y, c.Width} })
	// Σ i² for i below 100 is 328350, and each term is over 7·3.
	if got := table.Sums(q[0].Times(q[1])).Exact(100); got.Cmp(big.NewRat(328350, 21)) != 0 {
		t.Errorf("the sum of the rectangles is %v", got)
	}
	// The parabola is furthest from its chord in the middle, by 50²/7.
	if _, departure := table.Chord(); departure.Cmp(big.NewRat(-2500, 7)) != 0 {
		t.Errorf("the departure is %v", departure)
	}
	if up, back, down := table.Pullback(30); up.Int64() != 100 || back.Int64() != 30 || down.Int64() != 1 {
		t.Errorf("the pullback is (%v·u - %v)/%v", up, back, down)
	}
}

func TestNewDeclinesWhatItCannotPromise(t *testing.T) {
	half := []*big.Rat{big.NewRat(1, 2)}
	falling := squares(100)
	slices.Reverse(falling)
	unrelated := squares(600)
	for i := range unrelated {
		unrelated[i][1] = big.NewRat(1, int64(1000003+i))
	}
	for name, table := range map[string]*Table{
		"few maps":                 New(squares(FewMaps), half),
		"falling x":                New(falling, half),
		"unrelated fractions":      New(unrelated, half),
		"a factor very close to 1": New(squares(100), []*big.Rat{big.NewRat(9999999, 10000000)}),
	} {
		if table != nil {
			t.Errorf("there is a table with %s", name)
		}
	}
}
