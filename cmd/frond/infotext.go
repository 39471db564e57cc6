package main

import (
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/frondlab/frond/ifs/interp"
	"github.com/frondlab/frond/render/measure"
)

// shownMaps is how many maps the text lists. JSON has them all.
const shownMaps = 24

// An infoSheet is the text of frond info.
type infoSheet struct{ facts }

func printFacts(w io.Writer, facts *measure.Facts) error {
	var s infoSheet
	s.say("kind", "%s", facts.Kind)
	s.maps(facts.Maps)
	s.dimension(facts)
	s.bounds(facts)
	if facts.Integral != nil {
		s.integral(facts.Integral)
	}
	if facts.Smoothness != nil {
		s.smoothness(facts.Smoothness)
	}
	for _, d := range facts.Distances {
		s.distance(d)
	}
	if c := facts.Contraction; c != nil {
		s.say("contraction", "%.6g in L¹, %.6g in L², %.6g in L^∞", c.L1, c.L2, c.LInf)
	}
	if facts.Fractal != nil {
		s.fractal(facts.Fractal)
		if !hasIntegral(facts) {
			s.say("mean", "%s, by the self-similar measure", facts.Fractal.Mean)
		}
	}
	return s.print(w)
}

func (s *infoSheet) maps(maps []measure.Map) {
	for n, m := range maps[:min(len(maps), shownMaps)] {
		s.say(fmt.Sprint("map ", n+1), "%s", m)
	}
	if len(maps) > shownMaps {
		s.say("", "and %d more, which --json lists", len(maps)-shownMaps)
	}
}

func (s *infoSheet) dimension(facts *measure.Facts) {
	formula := fmt.Sprintf("%.7g by formula", facts.Dimension)
	switch {
	case math.IsNaN(facts.Dimension):
		formula = "no formula"
	case facts.DimensionIsBound:
		formula = "at most " + formula
	}
	s.say("dimension", "%s; about %.2f by counting boxes", formula, facts.CountedDimension)
}

func (s *infoSheet) bounds(facts *measure.Facts) {
	var intervals []string
	size := 0.0
	for _, ends := range facts.Bounds {
		intervals = append(intervals, fmt.Sprintf("[%.8g, %.8g]", ends[0], ends[1]))
		size = max(size, ends[1]-ends[0])
	}
	note := ""
	switch {
	case math.IsInf(facts.BoundsError, 1):
		note = ", for most of its mass; nothing bounds the rest"
	case facts.BoundsError > 1e-8*size: // it shows in the digits that are printed
		note = fmt.Sprintf(", to within %.1g", facts.BoundsError)
	}
	if !facts.IsGraph {
		s.say("bounds", "%s%s", strings.Join(intervals, " × "), note)
		return
	}
	s.say("domain", "%s", intervals[0])
	s.say("range", "%s%s", strings.Join(intervals[1:], " × "), note)
}

func (s *infoSheet) integral(integral *measure.Integral) {
	decimal, fraction := integralTexts(integral)
	switch {
	case integral.Err != nil:
		s.say("integral", "not known: %v", integral.Err)
	case fraction != "":
		s.say("integral", "%s = %s", fraction, decimal)
	default:
		s.say("integral", "%s", decimal)
	}
}

func (s *infoSheet) smoothness(known *interp.Smoothness) {
	lipschitz := !math.IsInf(known.Lipschitz, 1)
	switch {
	case !known.Continuous:
		s.say("smoothness", "it has jumps")
	case lipschitz && known.Derivatives > 0:
		s.say("smoothness", "Lipschitz with constant %.7g; at least C^%d", known.Lipschitz, known.Derivatives)
	case lipschitz:
		s.say("smoothness", "Lipschitz with constant %.7g", known.Lipschitz)
	case known.Holder >= 1:
		s.say("smoothness", "Hölder with every exponent below 1")
	default:
		s.say("smoothness", "Hölder with exponent %.6g", known.Holder)
	}
	if known.Unique {
		s.say("continuations", "Theorem 6.4 makes them unique: %s", known.Why)
	} else {
		s.say("continuations", "Theorem 6.4 does not apply: %s", known.Why)
	}
}

func (s *infoSheet) distance(d measure.Distance) {
	switch {
	case d.Err != nil:
		s.say("d_F", "to %q is not known: %v", d.To, d.Err)
	case d.Estimated:
		s.say("d_F", "to %q is about %.4g", d.To, d.Value)
	default:
		s.say("d_F", "to %q is %.10g", d.To, d.Value)
	}
}

func (s *infoSheet) fractal(f *measure.Fractal) {
	s.say("V_0", "%s", tuplesText(f.Boundary...))
	s.say("V_1", "%s", tuplesText(f.Vertices...))
	if f.Laplacian != nil {
		s.say("Laplacian", "%s", tuplesText(f.Laplacian...))
		s.say("resistances", "%s", tuplesText(f.Resistances))
	}
	s.say("r_i on V_0", "%s", tuplesText(f.Terms...))
	if f.Jump != nil {
		s.say("Theorem 3.5", "%v", f.Jump)
	}
}

// tuplesText writes rows as (1, 2) (3, 4).
func tuplesText(rows ...[]measure.Number) string {
	var tuples []string
	for _, row := range rows {
		var texts []string
		for _, v := range row {
			texts = append(texts, v.String())
		}
		tuples = append(tuples, "("+strings.Join(texts, ", ")+")")
	}
	return strings.Join(tuples, " ")
}
