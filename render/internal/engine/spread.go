package engine

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/model"
)

// spaceReach is setReach for words of one length in space. There what lies outside the box would
// hide it, so the box holds all that does not reduce the attractor to a speck.
const spaceReach = 100

// spread is the range of each of a layer's coordinates: over its attractor and the nearer parts
// of its continuations, or the whole of one finite continuation.
func spread(l model.Layer) []expr.Interval {
	net := formOf(l)
	box := slices.Clone(net.Range())
	if l.Depth == 0 && l.Address == nil {
		return box
	}
	shown := slices.DeleteFunc(slices.Clone(l.Shown[:]), func(axis int) bool { return axis == 0 })
	graph, whole := l.Graph && slices.Contains(shown, 1), l.Address != nil && l.Address.Period == nil
	enclosed, longest := len(shown) == 3 && !graph && l.Address == nil, 0.0
	for _, axis := range shown {
		longest = max(longest, box[axis-1].High-box[axis-1].Low)
	}
	near := func(p []float64) bool {
		return !slices.ContainsFunc(shown, func(axis int) bool {
			side, room := box[axis-1], setReach*longest
			switch {
			case whole || graph && axis != 1 || l.Field != nil && axis == 3:
				room = 1e100
			case graph:
				room = graphReach * (side.High - side.Low)
			case enclosed:
				room = spaceReach * longest
			}
			return !(p[axis-1] >= side.Low-room && p[axis-1] <= side.High+room)
		})
	}
	points := slices.DeleteFunc(continuedPoints(l, net, enclosed), func(p []float64) bool { return !near(p) })
	for axis := 0; axis < len(box) && len(points) > 0; axis++ {
		slices.SortFunc(points, func(p, q []float64) int { return slices.Compare(p[axis:axis+1], q[axis:axis+1]) })
		// The rare extremes of a value are left out, since they would dwarf the rest.
		rare := map[bool]int{true: len(points) / 100}[!whole && !enclosed && axis > 0 && (graph || l.Field != nil && axis == 2)]
		if low, high := points[rare][axis], points[len(points)-1-rare][axis]; !math.IsNaN(low + high) {
			box[axis] = expr.Interval{Low: min(box[axis].Low, low), High: max(box[axis].High, high)}
		}
	}
	return box
}

// continuedPoints takes random points through random beginnings of the layer's words. If
// corners is set, it also takes the probes through each word of one letter, which goes furthest.
func continuedPoints(l model.Layer, net *form.Form, corners bool) (points [][]float64) {
	const words, each, longest = 256, 12, 12
	random, sampler := rand.New(rand.NewPCG(1, 1)), net.Sampler(net.Chances(), 1)
	pool := slices.Clone(net.Nodes[0].Probes)
	for range 512 {
		pool = append(pool, sampler.Point(0))
	}
	inverses := map[int]*form.Edge{}
	for n := range words {
		part, length := net.Whole(form.Identity(len(net.Frame))), 1+random.IntN(max(1, min(l.Depth, longest)))
		word := make([]int, length)
		for i := range word {
			word[i] = random.IntN(l.Letters)
		}
		corner := corners && n < min(l.Letters, words/4)
		if a := l.Address; corner {
			word = slices.Repeat([]int{n}, l.Depth)
		} else if a != nil && a.Period == nil {
			word = a.Prefix
		} else if a != nil {
			word = a.First(1 + random.IntN(len(a.Prefix)+6))
		}
		for _, k := range word {
			if _, known := inverses[k]; !known {
				e, ok := net.Inverse(k)
				inverses[k] = map[bool]*form.Edge{true: &e}[ok]
			}
			if inverses[k] != nil {
				part = net.Continued(part, inverses[k])
			}
		}
		for i := 0; corner && i < len(net.Nodes[0].Probes); i++ {
			points = append(points, part.Rows.Apply(net.Place(part, pool[i])))
		}
		for range each {
			points = append(points, part.Rows.Apply(net.Place(part, pool[random.IntN(len(pool))])))
		}
	}
	return points
}
