package measure

import (
	"cmp"
	"math"
	"math/big"

	"github.com/frondlab/frond/ifs/interp"
)

// defaultDigits is how many significant digits of the function's size a value has by default.
const defaultDigits = 15

// An evaluation is one call of an Evaluator's method on a function of x. It has a copy of the
// Evaluator, because it may build the scene again with more digits.
type evaluation struct {
	Evaluator
	// target is what is evaluated: the function, a derivative or the integral.
	target interp.Graph
	query  interp.Query
	// extraDigits is how many more digits than usual the irrational numbers have.
	extraDigits int
	// width is that of the function's interval.
	width float64
	// farOut is set if the interval is so far from 0 that float64 cannot tell its points apart.
	farOut bool
}

func (e *Evaluator) begin() (*evaluation, error) {
	ev := &evaluation{Evaluator: *e, extraDigits: e.options.Places}
	g, err := e.graph()
	if err == nil {
		err = ev.chooseTarget(g)
	}
	if err != nil {
		return nil, e.blameScene(err)
	}
	return ev, nil
}

// chooseTarget applies the options to the function, and settles the decimal places.
func (ev *evaluation) chooseTarget(g graph) (err error) {
	options := ev.options
	if options.calculus() {
		g = forCalculus(ev.subject, g)
	}
	from, to := ownDomain(g)
	ev.width = toFloat(new(big.Rat).Sub(to, from))
	ev.farOut = max(-toFloat(from), toFloat(to)) > 1e9*ev.width

	// These are powers of ten. A derivative divides the values by a length, and an integral
	// multiplies them by one.
	size := min(math.Log10(sizeOf(ev.subject, g)), 308)
	length := math.Trunc(math.Log10(ev.width))
	switch {
	case options.Derivative != 0:
		ev.target, err = g.Slopes(options.Derivative)
		size -= float64(options.Derivative) * length
	case options.Integral:
		ev.target, err = g.Integral()
		size += length
	default:
		ev.target = g
	}
	ev.query = interp.Query{
		Side:   options.Side,
		Exact:  options.Exact,
		Places: cmp.Or(options.Places, defaultDigits-int(math.Floor(size))),
	}
	if ev.view.Address != nil {
		ev.query.Along = *ev.view.Address
	}
	return err
}

// point writes a value as the options ask.
func (ev *evaluation) point(x *big.Rat, v interp.Value) Point {
	p := Point{X: ev.exactX(x), Places: v.Places}
	// A curve may carry hidden values after those that the scene shows.
	shown := min(len(v.Y), ev.subject.Coordinates()-1)
	for _, y := range v.Y[:shown] {
		if ev.options.Exact {
			p.Y = append(p.Y, fraction(y))
		} else {
			p.Y = append(p.Y, decimal(y, v.Places))
		}
	}
	return p
}

// exactX chooses how to write an x that is known exactly: in full if it is a short decimal.
func (ev *evaluation) exactX(x *big.Rat) Number {
	places, terminates := x.FloatPrec()
	short := terminates && places < 40
	switch {
	case ev.view.Dates:
		return Number{rat: x, notation: asDate}
	case ev.options.Exact:
		return fraction(x)
	case short && (x.Num().BitLen() < 256 || ev.options.Places > 0):
		return decimal(x, places)
	case ev.options.Places > 0:
		return decimal(x, ev.options.Places)
	case ev.farOut:
		return decimal(x, defaultDigits-int(math.Floor(math.Log10(ev.width))))
	}
	return Number{rat: x}
}

func (ev *evaluation) floatX(x float64) Number {
	if ev.view.Dates {
		return Number{float: x, notation: asDate}
	}
	return Number{float: x}
}
