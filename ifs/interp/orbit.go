package interp

import (
	"fmt"
	"math/big"
	"sort"
)

// A step is one use of an equation, at the position t in its source.
type step struct {
	cell *cell
	t    *big.Rat
}

// An orbit follows the address of a point, in whole numbers, since the least error in x
// would be magnified at every step.
type orbit struct {
	f     *Function
	level int
	// fromLeft gives a point on the edge between two cells to the left one.
	fromLeft bool
	p, q     big.Int // the position is p/q
	r, s, u  big.Int // working memory
}

func (f *Function) orbit(level int, t *big.Rat, fromLeft bool) *orbit {
	o := &orbit{f: f, level: level, fromLeft: fromLeft}
	o.p.Set(t.Num())
	o.q.Set(t.Denom())
	return o
}

// position rounds p/q. Only their leading bits matter, however long they have grown.
func (o *orbit) position() float64 {
	shift := uint(max(0, o.q.BitLen()-63))
	p := o.r.Rsh(&o.p, shift).Uint64()
	q := o.s.Rsh(&o.q, shift).Uint64()
	return float64(p) / float64(q)
}

// advance moves to the source of the cell that holds the point, and returns that cell.
func (o *orbit) advance() *cell {
	l := &o.f.levels[o.level]
	// float64 finds the cell or a neighbour, and exact arithmetic then corrects it.
	n := max(0, sort.SearchFloat64s(l.starts, o.position())-1)
	for {
		c := &l.cells[n]
		// r/s is the position in the source, and lies in [0, 1] if this is the right cell.
		by := c.pullback()
		o.r.Sub(o.r.Mul(by.up, &o.p), o.u.Mul(by.back, &o.q))
		o.s.Mul(by.down, &o.q)
		fromStart, fromEnd := o.r.Sign(), o.r.Cmp(&o.s)
		switch {
		case n > 0 && (fromStart < 0 || fromStart == 0 && o.fromLeft):
			n--
		case n < len(l.cells)-1 && (fromEnd > 0 || fromEnd == 0 && !o.fromLeft):
			n++
		default:
			o.p.Set(&o.r)
			o.q.Set(&o.s)
			o.level = c.Source
			return c
		}
	}
}

// findCycle follows an address for at most so many steps. If it repeats, path[loop:] is the cycle.
// If it meets an equation that ignores y, nothing deeper matters, and loop is len(path). If
// neither happens, path is nil.
func (f *Function) findCycle(level int, t *big.Rat, fromLeft bool, steps int) (path []step, loop int) {
	seen := map[string]int{}
	for len(path) < steps && t.Denom().BitLen() < cycleBits {
		key := fmt.Sprint(level, t)
		if first, ok := seen[key]; ok {
			return path, first
		}
		seen[key] = len(path)
		o := f.orbit(level, t, fromLeft)
		c := o.advance()
		level = o.level
		t = new(big.Rat).SetFrac(&o.p, &o.q)
		path = append(path, step{c, t})
		if c.Scale != nil && c.Scale.Sign() == 0 {
			return path, len(path)
		}
	}
	return nil, 0
}
