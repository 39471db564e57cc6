package kind

import (
	"errors"
	"fmt"
	"strings"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/internal/value"
)

// superKind is an interpolation function that takes a different system from a pool at each level.
var superKind = Kind{
	Name:     "super",
	Keys:     []string{"points", "pool", "q", "sequence", "seed", "transform"},
	Moving:   []string{"points", "transform", "pool"},
	Texts:    []string{"sequence"},
	required: []string{"points", "pool", "sequence"},
	build:    buildSuper,
}

// maxSequence bounds the symbols of a sequence.
const maxSequence = 1000

func buildSuper(b *builder) error {
	knots, err := b.knots()
	if err != nil {
		return err
	}
	pool, err := readPool(b)
	if err != nil {
		return err
	}
	sequence, err := readSequence(b, len(pool))
	if err != nil {
		return err
	}
	f, err := interp.Super(knots, pool, sequence, b.Bits)
	if err != nil {
		return blameSuper(b, err, len(knots)-1)
	}
	b.markKnots(knots)
	b.asFunction(f)
	return nil
}

func readPool(b *builder) ([]interp.Member, error) {
	pool, err := value.Each(b.keys["pool"].Items(), func(v value.Value) (interp.Member, error) {
		scale, err := b.Numbers(v)
		return interp.Member{Scale: scale}, err
	})
	switch {
	case err != nil:
		return nil, err
	case len(pool) == 0:
		return nil, b.keys["pool"].Errorf("the pool is empty")
	case b.keys.Has("q"):
		return pool, readPoolTerms(b, pool)
	}
	return pool, nil
}

// readPoolTerms reads the key "q": a formula for each interval, or such a list for each member.
func readPoolTerms(b *builder, pool []interp.Member) error {
	q := b.keys["q"]
	if q.HasRows() && len(q.List) != len(pool) {
		return q.Errorf("expected a list for each of the %d systems, or one for all, but found %s", len(pool), q.Found())
	}
	if v, given := b.keys["transform"]; given {
		return v.Errorf("a scene with formulas q takes no transform")
	}
	for k := range pool {
		list := q
		if q.HasRows() {
			list = q.List[k]
		}
		terms, err := value.Each(list.Items(), func(v value.Value) (*expr.Formula, error) { return b.Formula(v, "x") })
		if err != nil {
			return err
		}
		pool[k].Terms = terms
	}
	return nil
}

func readSequence(b *builder, systems int) (ifs.Address, error) {
	v := b.keys["sequence"]
	if strings.EqualFold(v.Text, "random") {
		seed, err := b.seed()
		return interp.RandomSequence(systems, seed), err
	}
	sequence, err := ifs.ParseAddress(v.Text, systems)
	if err == nil && len(sequence.Prefix)+len(sequence.Period) > maxSequence {
		err = fmt.Errorf("it is longer than the limit of %d symbols", maxSequence)
	}
	if err != nil {
		// An address names maps, but a sequence names systems.
		reason := strings.ReplaceAll(err.Error(), "maps", "systems")
		return sequence, v.Errorf(`expected a word such as "(112)", or "random": %s`, reason)
	}
	return sequence, nil
}

func blameSuper(b *builder, err error, intervals int) error {
	if e, ok := errors.AsType[*interp.MemberError](err); ok {
		factors := b.keys["pool"].Items()[e.Index]
		return b.blame(b.blameData(err, factors, intervals), "q", "pool")
	}
	if _, ok := errors.AsType[*interp.CellError](err); ok {
		return b.blame(err, "q", "pool")
	}
	return b.blame(b.blameData(err, b.keys["pool"], intervals), "sequence")
}
