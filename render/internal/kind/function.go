package kind

import "github.com/frondlab/frond/ifs/interp"

// functionKind is the graph of a formula, as a fractal function.
var functionKind = Kind{
	Name:     "function",
	Keys:     []string{"f", "interval"},
	required: []string{"f", "interval"},
	build:    buildFunction,
}

func buildFunction(b *builder) error {
	formula, err := b.Formula(b.keys["f"], "x")
	if err != nil {
		return err
	}
	ends, err := b.interval()
	if err != nil {
		return err
	}
	f, err := interp.OfFormula(formula, ends[0], ends[1])
	if err != nil {
		return b.blame(err, "f")
	}
	b.asFunction(f)
	return nil
}
