package interp

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/expr"
)

// randomLength is where a random sequence repeats, far below any pixel.
const randomLength = 256

// A Member is one system of a pool.
type Member struct {
	// Scale has one factor, or one for each interval.
	Scale []*big.Rat
	// Terms, if not nil, has a formula q_n(x) for each interval. The line that makes the
	// map join up with the points is added to each, so 0 gives the affine map.
	Terms []*expr.Formula
}

// A MemberError blames a system of a pool, counted from 0.
type MemberError struct {
	Index int
	Err   error
}

func (e *MemberError) Error() string { return fmt.Sprintf("system %d: %v", e.Index+1, e.Err) }

// Unwrap returns what is wrong with the system.
func (e *MemberError) Unwrap() error { return e.Err }

// RandomSequence chooses evenly among so many systems. It has a period of 256.
func RandomSequence(systems int, seed uint64) ifs.Address {
	random := rand.NewPCG(seed, 0)
	period := make(ifs.Word, randomLength)
	for i := range period {
		// The choice is made here, from the generator's bits, so that a seed always gives the same sequence.
		fraction := random.Uint64() >> 32 // in units of 2^-32
		period[i] = int(fraction * uint64(max(systems, 1)) >> 32)
	}
	return ifs.Address{Period: period}
}

// Super returns the function whose graph is the limit of W_σ1∘…∘W_σk (Kapoor and Prasad,
// "Super fractal interpolation functions", with the first letter outermost, since the printed
// order has no limit). A finite sequence acts on the broken line through the points.
// Irrational constants are taken to so many bits.
func Super(points [][2]*big.Rat, pool []Member, sequence ifs.Address, bits uint) (*Function, error) {
	if err := checkPoints(points); err != nil {
		return nil, err
	}
	letters := slices.Concat(sequence.Prefix, sequence.Period)
	if len(letters) == 0 || slices.Min(letters) < 0 || slices.Max(letters) >= len(pool) {
		return nil, fmt.Errorf("the sequence needs symbols from 1 to %d", len(pool))
	}
	if len(letters)*len(points) > 1<<20 {
		return nil, errors.New("the symbols times the points are beyond the limit of 2^20")
	}
	if len(sequence.Period) == 0 {
		// A system with a factor of 0, repeated for ever, gives the broken line.
		letters = append(letters, len(pool))
		pool = append(slices.Clip(pool), Member{Scale: []*big.Rat{zero}})
	}
	systems := make([][]Cell, len(pool))
	for k, m := range pool {
		var err error
		if systems[k], err = m.cells(points, bits); err != nil {
			return nil, &MemberError{k, err}
		}
	}
	levels := make([]Level, len(letters))
	for i, k := range letters {
		levels[i].Cells = slices.Clone(systems[k])
		// Each level copies the next, and the last goes back to where the period begins.
		source := i + 1
		if source == len(letters) {
			source = len(sequence.Prefix)
		}
		for n := range levels[i].Cells {
			levels[i].Cells[n].Source = source
		}
	}
	return New(levels...)
}

// cells returns the member's equations for some points. Their sources are left to the caller.
func (m Member) cells(points [][2]*big.Rat, bits uint) ([]Cell, error) {
	maps, err := Maps(points, m.Scale...)
	if err != nil {
		return nil, err
	}
	f, err := OfMaps(maps)
	if err != nil {
		return nil, err
	}
	if m.Terms != nil && len(m.Terms) != len(maps) {
		return nil, fmt.Errorf("there are %d formulas for %d intervals", len(m.Terms), len(maps))
	}
	l := &f.levels[0]
	cells := f.equations()[0].Cells
	for n, q := range m.Terms {
		at := func(x *big.Rat) *expr.Formula { return q.With(map[string]*expr.Formula{"x": expr.Constant(x)}) }
		t := compose("(x - a)/b", expr.Constant(l.from), expr.Constant(l.width))
		chord := compose("a + (b - a)*c", at(l.from), at(l.x(one)), t)
		i := f.cellOf[n]
		cells[i] = cells[i].With(compose("a + b - c", f.equation(&l.cells[i]), q, chord), l.from, l.x(one), bits)
	}
	return cells, nil
}
