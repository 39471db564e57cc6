package form

import (
	"math"

	"github.com/frondlab/frond/ifs/expr"
)

// A Part is a node seen through some edges, and then through Rows. Matrices are multiplied
// into Rows, and formulas are kept as a word.
type Part struct {
	Node int
	Rows Matrix
	Word *Link
}

// A Link is a formula, or its inverse, and those that are applied after it.
type Link struct {
	Outer   *Link
	Formula int
	Inverse bool
	// Length counts the links from here outwards that go the same way.
	Length int
}

// Extended returns the word that applies one more formula first.
func (l *Link) Extended(formula int, inverse bool) *Link {
	if l != nil && l.Inverse == inverse {
		return &Link{l, formula, inverse, l.Length + 1}
	}
	return &Link{l, formula, inverse, 1}
}

// cost is the work of bounding a part, against that of a short word.
func (p Part) cost() int {
	if p.Word == nil {
		return 1
	}
	return 1 + p.Word.Length/64
}

// Whole is the set, seen through rows that act on the scene's coordinates.
func (f *Form) Whole(rows Matrix) Part { return Part{Rows: rows.After(f.Frame)} }

// Child is what an edge of the part's node adds to it.
func (f *Form) Child(p Part, e *Edge) Part {
	if f.Curved() {
		return Part{e.Source, p.Rows, p.Word.Extended(e.Formula, false)}
	}
	return Part{e.Source, p.Rows.After(e.Matrix), nil}
}

// Continued appends an edge from Inverse to a word of inverses.
func (f *Form) Continued(p Part, inverse *Edge) Part {
	if f.Curved() {
		return Part{0, p.Rows, p.Word.Extended(inverse.Formula, true)}
	}
	return f.Child(p, inverse)
}

// Place takes a point of the part's node to where its Rows act.
func (f *Form) Place(p Part, point []float64) []float64 {
	if p.Word == nil {
		return point
	}
	q := f.Through(p.Word, [2]float64(point))
	return q[:]
}

// Through takes a point through a word of formulas.
func (f *Form) Through(word *Link, q [2]float64) [2]float64 {
	for l := word; l != nil; l = l.Outer {
		if l.Inverse {
			q = f.System.Undo(l.Formula, q)
		} else {
			f.Programs[l.Formula].At(q[:], q[:])
		}
	}
	return q
}

// Unsolved returns the formula of a word, if there is one, whose inverse Newton's method fails to
// find on the way from a point.
func (f *Form) Unsolved(word *Link, q [2]float64) (formula int, found bool) {
	for l := word; l != nil; l = l.Outer {
		q = f.Through(&Link{Formula: l.Formula, Inverse: l.Inverse}, q)
		if !math.IsNaN(q[0] + q[1]) {
			continue
		}
		if !l.Inverse {
			break
		}
		inverse, _ := f.System.Inverse(l.Formula)
		return l.Formula, inverse.Method == "Newton"
	}
	return 0, false
}

// Enclose is Place for the whole of the node.
func (f *Form) Enclose(p Part) []expr.Interval { return f.Carry(p, f.Nodes[p.Node].Box, Roundoff) }

// Carry is Place for a box, in an arithmetic with this relative error.
func (f *Form) Carry(p Part, box []expr.Interval, rounding float64) []expr.Interval {
	if p.Word == nil {
		return box
	}
	b := [2]expr.Interval(box)
	for l := p.Word; l != nil; l = l.Outer {
		if l.Inverse {
			b = f.System.BoundInverse(l.Formula, b, rounding)
		} else {
			f.Programs[l.Formula].Bound(b[:], b[:], rounding)
		}
	}
	return []expr.Interval{b[0], b[1]}
}

// Span returns values that one row takes on a part: within a tolerance of its least and its
// greatest, unless that takes more than so many parts. doubt is how much further they may be.
func (f *Form) Span(p Part, row int, tolerance float64, budget int) (span expr.Interval, doubt float64) {
	span = expr.Interval{Low: math.Inf(1), High: math.Inf(-1)}
	take := func(low, high float64) {
		if !math.IsNaN(low + high) {
			span = expr.Interval{Low: min(span.Low, low), High: max(span.High, high)}
		}
	}
	// try takes in a part's probes, if it may reach beyond what is known, and returns its bound.
	try := func(p Part) expr.Interval {
		r := Over(p.Rows[0], f.Enclose(p))
		for i := 0; i < len(f.Nodes[p.Node].Probes) && max(span.Low-r.Low, r.High-span.High) > tolerance; i++ {
			v := Dot(p.Rows[0], f.Place(p, f.Nodes[p.Node].Probes[i]))
			take(v, v)
		}
		return r
	}
	type open struct {
		Part
		bound expr.Interval
	}
	excess := func(o *open) float64 { return max(span.Low-o.bound.Low, o.bound.High-span.High) }
	p.Rows = p.Rows[row : row+1]
	parts := []open{{p, try(p)}}
	for {
		// Each round splits the parts that could still do nearly as well as the best.
		doubt = 0
		for i := range parts {
			if e := excess(&parts[i]); e > doubt {
				doubt = e
			}
		}
		// Parts that wait, and long words, cost work too; without that a ratio near 1 takes for ever.
		var next []open
		budget -= len(parts) / 32
		for _, o := range parts {
			switch e, edges := excess(&o), f.Nodes[o.Node].Edges; {
			case !(e > tolerance):
			case e < doubt/2:
				next = append(next, o)
			case len(edges) > budget:
				return span, doubt
			default:
				budget -= len(edges) * o.cost()
				for k := range edges {
					c := open{Part: f.Child(o.Part, &edges[k])}
					c.bound = try(c.Part)
					if excess(&c) > tolerance {
						next = append(next, c)
					}
				}
			}
		}
		parts = next
		if len(parts) == 0 {
			return span, tolerance
		}
	}
}
