package expr

import "math"

// An Interval is the numbers from Low to High. It is empty if they are NaN.
type Interval struct{ Low, High float64 }

var (
	everything = Interval{math.Inf(-1), math.Inf(1)}
	nothing    = Interval{math.NaN(), math.NaN()}
)

// Empty reports whether the interval holds no number.
func (a Interval) Empty() bool { return !(a.Low <= a.High) }

// Size is the greatest absolute value in the interval.
func (a Interval) Size() float64 { return max(-a.Low, a.High) }

// Bound encloses each formula's values over a box, wherever it has any. Each operation is
// allowed a relative error of rounding: 2^-53 covers float64's, and a greater one shows what
// a coarser arithmetic could lose. in and out may be the same.
func (p *Program) Bound(in, out []Interval, rounding float64) {
	var memory [48]Interval // keeps a short program off the heap
	v := memory[:0]
	for i := range p.steps {
		var r Interval
		s := &p.steps[i]
		slack := rounding
		switch op := p.codes[i]; {
		case op == input:
			r, slack = in[s.A], 0
		case op == constant:
			r = Interval{s.Value, s.Value}
			// A small whole number is exact, even in float32.
			if s.Value == math.Trunc(s.Value) && math.Abs(s.Value) < 1<<24 {
				slack = 0
			}
		case v[s.A].Empty() || op < firstUnary && v[s.B].Empty():
			r = nothing
		case op == plus:
			r = Interval{v[s.A].Low + v[s.B].Low, v[s.A].High + v[s.B].High}
		case op == minus:
			r = Interval{v[s.A].Low - v[s.B].High, v[s.A].High - v[s.B].Low}
		case op == times && s.A == s.B:
			r = even(func(x float64) float64 { return x * x })(v[s.A])
		case op == times:
			r = product(v[s.A], v[s.B])
		case op == over:
			r = product(v[s.A], reciprocal(v[s.B]))
		case op == raised:
			r = raise(v[s.A], v[s.B])
			slack = 8 * rounding
		default:
			r = unaries[op-firstUnary].over(v[s.A])
			slack = 4 * rounding
		}
		if slack > 0 {
			// The slack is doubled because these two products are themselves rounded.
			r.Low *= 1 - math.Copysign(2*slack, r.Low)
			r.High *= 1 + math.Copysign(2*slack, r.High)
		}
		if math.IsNaN(r.Low) != math.IsNaN(r.High) {
			r = everything
		}
		v = append(v, r)
	}
	for i, step := range p.outputs {
		out[i] = v[step]
	}
}

func product(a, b Interval) Interval {
	p := a.Low * b.Low
	q := a.Low * b.High
	r := a.High * b.Low
	s := a.High * b.High
	if math.IsNaN(p) || math.IsNaN(q) || math.IsNaN(r) || math.IsNaN(s) {
		return everything
	}
	return Interval{min(p, q, r, s), max(p, q, r, s)}
}

func reciprocal(a Interval) Interval {
	if a.Low <= 0 && a.High >= 0 {
		return everything
	}
	return Interval{1 / a.High, 1 / a.Low}
}

func raise(base, exponent Interval) Interval {
	k := exponent.Low
	if k == exponent.High && k == math.Trunc(k) {
		power := func(x float64) float64 { return math.Pow(x, math.Abs(k)) }
		r := Interval{power(base.Low), power(base.High)}
		if math.Mod(k, 2) == 0 {
			r = even(power)(base)
		}
		if k < 0 {
			return reciprocal(r)
		}
		return r
	}
	switch {
	case base.Low < 0 && math.Floor(exponent.High) >= k:
		// A negative base has powers at the whole numbers among the exponents.
		return everything
	case base.High < 0:
		return nothing
	}
	low := max(base.Low, 0)
	p := math.Pow(low, k)
	q := math.Pow(low, exponent.High)
	r := math.Pow(base.High, k)
	s := math.Pow(base.High, exponent.High)
	return Interval{min(p, q, r, s), max(p, q, r, s)}
}

// A unary is a function of one argument, at a point and over an interval.
type unary struct {
	name string
	at   func(float64) float64
	over func(Interval) Interval
}

var unaries = []unary{
	{"abs", math.Abs, even(math.Abs)},
	{"cosh", math.Cosh, even(math.Cosh)},
	{"sin", math.Sin, wave(math.Sin, 0.25)},
	{"cos", math.Cos, wave(math.Cos, 0)},
	{"tan", math.Tan, tangent},
	monotone("sqrt", math.Sqrt, Interval{0, math.Inf(1)}),
	monotone("log", math.Log, Interval{0, math.Inf(1)}),
	monotone("exp", math.Exp, everything),
	monotone("asin", math.Asin, Interval{-1, 1}),
	monotone("acos", math.Acos, Interval{-1, 1}),
	monotone("atan", math.Atan, everything),
	monotone("sinh", math.Sinh, everything),
	monotone("tanh", math.Tanh, everything),
}

func monotone(name string, f func(float64) float64, domain Interval) unary {
	return unary{name, f, func(a Interval) Interval {
		a = Interval{max(a.Low, domain.Low), min(a.High, domain.High)}
		if a.Empty() {
			return nothing
		}
		p, q := f(a.Low), f(a.High)
		return Interval{min(p, q), max(p, q)}
	}}
}

// even bounds a function that rises with the size of its argument.
func even(f func(float64) float64) func(Interval) Interval {
	return func(a Interval) Interval { return Interval{f(max(0, a.Low, -a.High)), f(a.Size())} }
}

// mayHold reports whether an interval may hold start + k·period for a whole k.
func mayHold(a Interval, start, period float64) bool {
	slack := 1e-15 * (1 + a.Size())
	return !(math.Floor((a.High+slack-start)/period) < math.Ceil((a.Low-slack-start)/period))
}

// wave bounds a sine or a cosine. crest is where it is 1, as a share of a turn.
func wave(f func(float64) float64, crest float64) func(Interval) Interval {
	const turn = 2 * math.Pi
	return func(a Interval) Interval {
		top := mayHold(a, crest*turn, turn)
		bottom := mayHold(a, (crest+0.5)*turn, turn)
		if top && bottom {
			return Interval{-1, 1}
		}
		p, q := f(a.Low), f(a.High)
		r := Interval{min(p, q), max(p, q)}
		if top {
			r.High = 1
		} else if bottom {
			r.Low = -1
		}
		return r
	}
}

func tangent(a Interval) Interval {
	if mayHold(a, math.Pi/2, math.Pi) {
		return everything
	}
	return Interval{math.Tan(a.Low), math.Tan(a.High)}
}
