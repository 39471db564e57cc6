package main

import (
	"iter"
	"math/big"
	"strconv"

	"github.com/frondlab/frond/render/measure"
)

// branching reports whether each x gets the values of all the continuations of a depth.
func (e *evaluation) branching() bool { return e.given("depth") && !e.hasAddress && !e.closure }

func (e *evaluation) printPoints(points iter.Seq2[measure.Point, error]) error {
	var names, cells []string
	for p, err := range points {
		// A corner that a grid happens to meet should not cost the rest of the grid.
		if err != nil && isCorner(err) && e.at == nil && !e.branching() {
			warn(e.cmd, e.advise(err).Error())
			continue
		}
		if err != nil {
			return err
		}
		if names == nil {
			names = e.columns(p)
		}
		cells = append(cells[:0], p.X.String())
		for _, y := range p.Y {
			cells = append(cells, y.String())
		}
		if e.bounds {
			cells = append(cells, e.boundText(p))
		}
		if p.Probability != nil {
			cells = append(cells, e.probabilityText(p.Probability), p.Word.Text(e.evaluator.Letters()))
		}
		e.out.row(names, cells...)
	}
	return nil
}

func (e *evaluation) columns(p measure.Point) []string {
	names := append([]string{"x"}, e.evaluator.Names()[:len(p.Y)]...)
	if e.bounds {
		names = append(names, "error")
	}
	if p.Probability != nil {
		names = append(names, "probability", "address")
	}
	return names
}

func (e *evaluation) boundText(p measure.Point) string {
	if e.exact {
		return "0"
	}
	return "1e" + strconv.Itoa(-p.Places)
}

func (e *evaluation) probabilityText(p *big.Rat) string {
	if e.exact {
		return p.RatString()
	}
	// That of a long word may be too small for float64.
	return new(big.Float).SetPrec(53).SetRat(p).Text('g', -1)
}

func (e *evaluation) printVertices(vertices iter.Seq2[measure.Vertex, error]) error {
	names := []string{"x", "y", "value"}
	for v, err := range vertices {
		if err != nil {
			return err
		}
		e.out.row(names, v.X.String(), v.Y.String(), v.Value.String())
	}
	return nil
}

func (e *evaluation) printDomains(domains iter.Seq2[measure.Domain, error]) error {
	names := []string{"address", "from", "to"}
	letters := e.evaluator.Letters()
	for d, err := range domains {
		if err != nil {
			return err
		}
		address := d.Address.Prefix.Text(letters)
		if d.Address.Period != nil {
			address += "(" + d.Address.Period.Text(letters) + ")"
		}
		e.out.row(names, address, d.From.String(), d.To.String())
	}
	return nil
}
