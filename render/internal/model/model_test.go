package model_test

import (
	"fmt"
	"math"
	"math/big"
	"testing"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/internal/model"
)

// ofDiagonals makes a model of the maps (x/2 + n/2, d·y + n²), for each d in turn as n = 0, 1, ….
func ofDiagonals(t *testing.T, factors ...*big.Rat) *model.Model {
	t.Helper()
	m := &model.Model{Letters: len(factors)}
	for n, d := range factors {
		zero := new(big.Rat)
		w, err := ifs.NewMap(
			[]*big.Rat{big.NewRat(1, 2), zero, big.NewRat(int64(n%2), 2)},
			[]*big.Rat{zero, d, big.NewRat(int64(n*n), 1)})
		if err != nil {
			t.Fatal(err)
		}
		m.Maps = append(m.Maps, w)
	}
	system, err := ifs.NewSystem(m.Maps, ifs.Options{})
	if err != nil {
		t.Fatal(err)
	}
	m.System = system
	m.Function = func() (*interp.Function, error) { return nil, interp.ErrNotTriangular }
	return m
}

func TestADimensionIsSharpOnlyIfItIsKnown(t *testing.T) {
	half := big.NewRat(1, 2)
	m := ofDiagonals(t, half, half, half)
	if d, sharp := m.Dimension(); math.Abs(d-math.Log2(3)) > 1e-6 || sharp {
		t.Errorf("three halvings have %v, sharp: %v", d, sharp)
	}
	m.KnownDimension = 1
	if d, sharp := m.Dimension(); d != 1 || !sharp {
		t.Errorf("a known dimension of 1 gave %v, sharp: %v", d, sharp)
	}
	m.KnownDimension, m.System = 0, nil
	if d, _ := m.Dimension(); !math.IsNaN(d) {
		t.Errorf("an unknown dimension is %v", d)
	}
}

func TestASingularMapIsNotCounted(t *testing.T) {
	m := ofDiagonals(t, big.NewRat(1, 2), new(big.Rat), big.NewRat(1, 3))
	if got := m.CountInvertible(); got != 2 {
		t.Errorf("got %d, want 2", got)
	}
}

func TestALayerFollowsItsAxes(t *testing.T) {
	m := ofDiagonals(t, big.NewRat(1, 2), big.NewRat(1, 2))
	m.Graph = true
	m.Points = [][]*big.Rat{{big.NewRat(1, 1), big.NewRat(2, 1), big.NewRat(3, 1)}}
	for shown, want := range map[[3]int]string{
		{1, 2}:    "plane true, space false, stretches true, marks [[1/1 2/1]]",
		{3, 1}:    "plane false, space false, stretches true, marks [[3/1 1/1]]",
		{2, 3}:    "plane false, space false, stretches false, marks [[2/1 3/1]]",
		{1, 4}:    "plane false, space false, stretches true, marks []",
		{1, 2, 3}: "plane false, space true, stretches false, marks []",
	} {
		l := model.Layer{Model: m, Shown: shown}
		if got := fmt.Sprintf("plane %v, space %v, stretches %v, marks %v", l.Plane() != nil, l.Space(), l.Stretches(), l.DataPoints()); got != want {
			t.Errorf("on %v: got %s, want %s", shown, got, want)
		}
	}
}
