package reference

import (
	"cmp"
	"context"
	"image"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/form"
)

// netVisits is less than maxVisits, since each costs more.
const netVisits = 1 << 26

// A Sight is how a network is seen: through lenses whose rows give x·w, y·w, a shade, w and a
// depth. Points with w under Nearest, or a depth outside 0 to Depths, are not seen.
type Sight struct {
	Form            *form.Form
	Lenses          []form.Matrix
	Graph           bool
	Nearest, Depths float64
}

// A Net is the reference for a network. It takes the edges and some points of each node, but none
// of the bounds that the planner relies on: it judges a part's size by where those points go.
type Net struct {
	Subject
	Sight
	ctx    context.Context
	window [4]float64
	words  []netWord
	random *rand.Rand
	// samples holds points of each node's measure, and middles and halves a box round its probes.
	samples         map[int][][]float64
	middles, halves [][]float64
	choosers        map[int]distuv.Categorical
	visits          int
}

type netWord struct {
	parent, symbol, length int
	last                   bool
	part                   netPart
}

// A netPart is a node, then formulas from the last to the first, and then rows.
type netPart struct {
	node     int
	rows     form.Matrix
	formulas []int // the complement for an inverse
	mass     float64
	// word and first are as in part.
	word, first int
}

// NewNet enumerates the words.
func NewNet(ctx context.Context, s Subject, sight Sight) (*Net, error) {
	r := &Net{Subject: s, Sight: sight, ctx: ctx, random: rand.New(rand.NewPCG(7, 7)), samples: map[int][][]float64{}, choosers: map[int]distuv.Categorical{}}
	r.window[0], _ = s.Window[0].Float64()
	r.window[1], _ = new(big.Rat).Sub(s.Window[1], s.Window[0]).Float64()
	r.window[2], _ = s.Window[3].Float64()
	r.window[3], _ = new(big.Rat).Sub(s.Window[2], s.Window[3]).Float64()
	for _, node := range r.Form.Nodes {
		middle, half := make([]float64, r.Form.Dim), make([]float64, r.Form.Dim)
		for j := range middle {
			by := func(p, q []float64) int { return cmp.Compare(p[j], q[j]) }
			low, high := slices.MinFunc(node.Probes, by)[j], slices.MaxFunc(node.Probes, by)[j]
			middle[j], half[j] = (low+high)/2, 0.65*(high-low)
		}
		r.middles, r.halves = append(r.middles, middle), append(r.halves, half)
	}
	for _, lens := range r.Lenses {
		r.words = append(r.words, netWord{parent: -1, part: netPart{rows: lens.After(r.Form.Frame), mass: 1}})
	}
	if s.Word != nil {
		r.Depth = len(s.Word)
	}
	inverses := map[int]form.Edge{}
	var letters ifs.Word
	for k := 0; r.Depth > 0 && k < len(r.Form.Nodes[0].Edges); k++ {
		if e, ok := r.Form.Inverse(k); ok {
			inverses[k], letters = e, append(letters, k)
		}
	}
	for i := 0; i < len(r.words); i++ {
		w, choices := r.words[i], letters
		if s.Word != nil {
			choices = s.Word[w.length:min(w.length+1, r.Depth)]
		}
		if w.length == r.Depth || len(choices) == 0 || r.spans(w.part) {
			r.words[i].last = true
			continue
		}
		for _, k := range choices {
			e, p := inverses[k], w.part
			if p.mass /= e.Chance * float64(len(choices)); e.Matrix != nil {
				p.rows = p.rows.After(e.Matrix)
			} else {
				p.formulas = append(slices.Clip(p.formulas), ^e.Formula)
			}
			r.words = append(r.words, netWord{parent: i, symbol: k, length: w.length + 1, part: p})
		}
		if len(r.words) > maxWords {
			return nil, ErrTooMuch
		}
	}
	return r, nil
}

func (r *Net) spans(p netPart) bool {
	left, right := false, false
	for _, probe := range r.Form.Nodes[0].Probes {
		x := (p.rows[0][0]*r.through(&p, probe)[0] + p.rows[0][r.Form.Dim] - r.window[0]) / r.window[1]
		left, right = left || x < -0.05, right || x > 1.05
	}
	return r.Graph && left && right
}

func (r *Net) through(p *netPart, point []float64) []float64 {
	if p.formulas == nil {
		return point
	}
	q := [2]float64(point)
	for _, k := range slices.Backward(p.formulas) {
		if k < 0 {
			q = r.Form.System.Undo(^k, q)
		} else {
			r.Form.Programs[k].At(q[:], q[:])
		}
	}
	return q[:]
}

// toPixel places x·w and y·w.
func (r *Net) toPixel(x, y, w float64) (float64, float64) {
	const nudge = 1.0 / (1 << 12)
	return (x/w-r.window[0])/r.window[1]*float64(r.Size.X) + nudge, (y/w-r.window[2])/r.window[3]*float64(r.Size.Y) + nudge
}

// see returns NaN for a point that is dropped.
func (r *Net) see(p *netPart, point []float64) (x, y float64) {
	q := r.through(p, point)
	w, depth := form.Dot(p.rows[3], q), form.Dot(p.rows[4], q)
	if !(w > r.Nearest && depth >= 0 && depth < r.Depths) {
		return math.NaN(), math.NaN()
	}
	return r.toPixel(form.Dot(p.rows[0], q), form.Dot(p.rows[1], q), w)
}

// extent is left, right, top and bottom, with room to spare. It is NaN if nothing is there.
func (r *Net) extent(p *netPart) (box [4]float64) {
	all := [4]float64{math.Inf(-1), math.Inf(1), math.Inf(-1), math.Inf(1)}
	if r.Form.Curved() {
		xs, ys, probes := make([]float64, 0, 8), make([]float64, 0, 8), r.Form.Nodes[p.node].Probes
		for _, probe := range probes {
			if x, y := r.see(p, probe); math.Abs(x+y) < math.MaxFloat64 {
				xs, ys = append(xs, x), append(ys, y)
			}
		}
		if len(xs) < len(probes) {
			// The edge of a domain may cross the part. It is followed far if some probe is within it.
			levels := map[bool]int{true: 6, false: 24}[len(xs) == 0]
			return map[bool][4]float64{true: all, false: {math.NaN()}}[len(p.formulas) < r.words[p.word].length+levels]
		}
		wide, high := 0.6*(floats.Max(xs)-floats.Min(xs)), 0.6*(floats.Max(ys)-floats.Min(ys))
		if r.Graph {
			// A few points of a curve may be level by chance, but they do span its x.
			wide, high = wide/4, high+wide
		}
		return [4]float64{floats.Min(xs) - wide, floats.Max(xs) + wide, floats.Min(ys) - high, floats.Max(ys) + high}
	}
	middle, half := r.middles[p.node], r.halves[p.node]
	reach := func(row, less []float64, times float64) (sum float64) {
		for j, h := range half {
			sum += math.Abs(row[j]-times*less[j]) * h
		}
		return sum
	}
	w, spread := form.Dot(p.rows[3], middle), reach(p.rows[3], p.rows[3], 0)
	depth, deep := form.Dot(p.rows[4], middle), reach(p.rows[4], p.rows[4], 0)
	switch {
	case w+spread <= r.Nearest || depth+deep < 0 || depth-deep >= r.Depths:
		return [4]float64{math.NaN()}
	case w-spread < r.Nearest/2:
		return all
	}
	x, y := form.Dot(p.rows[0], middle)/w, form.Dot(p.rows[1], middle)/w
	wide, high := reach(p.rows[0], p.rows[3], x)/(w-spread), reach(p.rows[1], p.rows[3], y)/(w-spread)
	box[0], box[2] = r.toPixel(x-wide, y+high, 1)
	box[1], box[3] = r.toPixel(x+wide, y-high, 1)
	return box
}

// children calls visit with each part of a part.
func (r *Net) children(p *netPart, visit func(*netPart)) {
	if r.visits++; r.visits%4096 == 0 && r.ctx.Err() != nil {
		r.visits = netVisits
	}
	for k, e := range r.Form.Nodes[p.node].Edges {
		if r.visits++; r.visits >= netVisits {
			return
		}
		c := *p
		if c.node, c.mass = e.Source, p.mass*e.Chance; e.Matrix != nil {
			c.rows = p.rows.After(e.Matrix)
		} else {
			c.formulas = append(slices.Clip(p.formulas), e.Formula)
		}
		if w := &r.words[p.word]; p.first == unknown && w.parent >= 0 && w.symbol == k {
			// The map undoes the word's last inverse, and it is safer not to do either.
			c.word, c.rows, c.formulas = w.parent, r.words[w.parent].part.rows, r.words[w.parent].part.formulas
		} else if p.first == unknown {
			c.first = e.Label
		}
		visit(&c)
	}
}

// each calls visit with each copy of each whole word, least owner first. A copy that several
// words share comes once, with the mass of them all.
func (r *Net) each(visit func(*netPart)) error {
	var copies []netPart
	index := map[[3]int]int{}
	var gather func(p *netPart)
	gather = func(p *netPart) {
		key := [3]int{p.word, p.first, p.node}
		if i, seen := index[key]; p.first == unknown {
			r.children(p, gather)
		} else if seen {
			copies[i].mass += p.mass
		} else {
			index[key], copies = len(copies), append(copies, *p)
		}
	}
	for i, w := range r.words {
		if w.part.word, w.part.first = i, unknown; w.last {
			gather(&w.part)
		}
	}
	slices.SortStableFunc(copies, func(a, b netPart) int { return cmp.Compare(a.owner(), b.owner()) })
	for i := range copies {
		visit(&copies[i])
	}
	if r.visits >= netVisits && r.ctx.Err() == nil {
		return ErrTooMuch
	}
	r.visits = 0
	return r.ctx.Err()
}

func (p *netPart) owner() Owner { return Owner(p.word)<<20 | Owner(p.first) }

// Address implements Truth.
func (r *Net) Address(o Owner) (theta ifs.Word, n int) {
	for i := int(o >> 20); r.words[i].parent >= 0; i = r.words[i].parent {
		theta = append(theta, r.words[i].symbol)
	}
	slices.Reverse(theta)
	return theta, int(o & (1<<20 - 1))
}

// Sure implements Truth.
func (r *Net) Sure() bool { return r.Form.Sure }

// Words implements Truth.
func (r *Net) Words() (count int) {
	for _, w := range r.words {
		if w.last {
			count++
		}
	}
	return count
}

func (r *Net) outside(box [4]float64, apron int) bool {
	limit := image.Rectangle{Max: r.Size}.Inset(-apron)
	return !(box[1] >= float64(limit.Min.X) && box[0] < float64(limit.Max.X) && box[3] >= float64(limit.Min.Y) && box[2] < float64(limit.Max.Y))
}
