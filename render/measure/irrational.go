package measure

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/scene"
)

// This file decides how many digits an irrational x, or an irrational knot, needs. A rough
// function magnifies the rounding of either, so it needs many times as many digits as it gives.

// maxProbes is how many points are watched while digits are added.
const maxProbes = 4

// beginAt is begin, with enough digits for the values at xs and for the function's knots.
func (e *Evaluator) beginAt(xs []string) (*evaluation, error) {
	ev, err := e.begin()
	if err != nil {
		return nil, err
	}
	probes := ev.irrational(xs)
	roundedKnots := ev.hasRoundedKnots()
	switch {
	case probes != nil && e.options.Exact:
		return nil, &OptionError{"Exact", fmt.Errorf("%s is irrational, so the value there is not a fraction", probes[0])}
	case probes == nil && !roundedKnots:
		return ev, nil
	case probes == nil:
		// The address of a point near the golden section is typical: it neither ends nor soon repeats.
		from, to := ownDomain(ev.target)
		probes = []string{"0.618033*" + from.RatString() + " + 0.381967*" + to.RatString()}
	}
	if err := ev.addDigits(probes[:min(len(probes), maxProbes)], roundedKnots); err != nil {
		return nil, err
	}
	return ev, nil
}

// addDigits doubles the extra digits until the values at the probes stop changing.
func (ev *evaluation) addDigits(probes []string, roundedKnots bool) error {
	agree := func(a, b *big.Rat) bool {
		gap := new(big.Rat).Sub(a, b)
		return gap.Abs(gap).Cmp(powerOfTen(-ev.query.Places)) <= 0
	}
	before := ev.probe(probes)
	for before != nil {
		if ev.extraDigits == maxDigits {
			err := fmt.Errorf("so many need more than the limit of %d digits of each irrational number; ask for fewer", maxDigits)
			return &OptionError{"Places", err}
		}
		ev.extraDigits = min(2*ev.extraDigits+64, maxDigits)
		if roundedKnots {
			if err := ev.rebuild(); err != nil {
				return ev.blameScene(err)
			}
		}
		after := ev.probe(probes)
		if slices.EqualFunc(before, after, agree) {
			break
		}
		before = after
	}
	return nil
}

// rebuild makes the function again, with the present number of extra digits.
func (ev *evaluation) rebuild() (err error) {
	ev.subject, ev.view, err = ev.scene.Build(ev.extraDigits)
	if err != nil {
		return err
	}
	g, err := graphOf(ev.subject)
	if err != nil {
		return err
	}
	return ev.chooseTarget(g)
}

// probe returns the values at some points. It passes over faults, which are reported when the
// point's own turn comes.
func (ev *evaluation) probe(xs []string) (values []*big.Rat) {
	// An x outside the domain may be meant for Options.Branches. This continuation reaches every
	// x, and is as rough as the others.
	bothWays := ifs.Address{Period: ifs.Word{0, ev.target.Letters() - 1}}
	for _, text := range xs {
		x, err := ev.parse(text, ev.extraDigits)
		if err != nil {
			continue
		}
		for _, along := range []ifs.Address{ev.query.Along, bothWays} {
			v, err := ev.target.At(x, interp.Query{Along: along, Side: ev.query.Side, Places: ev.query.Places})
			if err == nil {
				values = append(values, v.Y...)
				break
			}
		}
	}
	return values
}

// irrational returns those of xs that change when they are given more digits.
func (ev *evaluation) irrational(xs []string) (found []string) {
	for _, text := range xs {
		coarse, coarseErr := ev.parse(text, 0)
		fine, fineErr := ev.parse(text, 16)
		if coarseErr == nil && fineErr == nil && coarse.Cmp(fine) != 0 {
			found = append(found, text)
		}
	}
	return found
}

// hasRoundedKnots reports whether the maps' action on x seems to involve irrational numbers.
// Rounding leaves those with long denominators.
func (ev *evaluation) hasRoundedKnots() bool {
	if !ev.subject.Rounded() {
		return false
	}
	var numbers []*big.Rat
	for _, m := range ev.subject.Maps() {
		numbers = append(numbers, m.At(0, 0), m.At(0, m.Dim()))
	}
	if f, err := ev.subject.Function(); err == nil {
		for _, level := range f.Levels() {
			for _, cell := range level.Cells {
				numbers = append(numbers, cell.From, cell.To)
			}
		}
	}
	return slices.ContainsFunc(numbers, func(r *big.Rat) bool { return r.Denom().BitLen() > 128 })
}

// parse reads an x as the scene would. A fault in the text is the caller's and not the scene's,
// so it is not left as a *scene.Error.
func (ev *evaluation) parse(text string, extraDigits int) (*big.Rat, error) {
	const place = "x"
	x, err := ev.scene.Number(place, text, extraDigits)
	if fault, ok := errors.AsType[*scene.Error](err); ok && fault.Place == place {
		return nil, fault.Err
	}
	return x, err
}

func (ev *evaluation) parseAll(texts []string) ([]*big.Rat, error) {
	xs := make([]*big.Rat, len(texts))
	for i, text := range texts {
		x, err := ev.parse(text, ev.extraDigits)
		if err != nil {
			return nil, err
		}
		xs[i] = x
	}
	return xs, nil
}
