package frame

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render/internal/form"
	"github.com/frondlab/frond/render/internal/model"
)

// ranges returns the range of each of a layer's coordinates: over its attractor and the nearer
// parts of its continuations, or the whole of one finite continuation.
func (s Subject) ranges(layer int) []expr.Interval {
	l, f := s[layer], s.Form(layer)
	ranges := slices.Clone(f.Range())
	if l.Depth == 0 && l.Address == nil {
		return ranges
	}
	c := continuationsOf(l, f)
	points := c.keepNear(c.sample(), ranges)
	if len(points) == 0 {
		return ranges
	}
	for i := range ranges {
		slices.SortFunc(points, func(p, q []float64) int { return cmp.Compare(p[i], q[i]) })
		rare := 0
		if c.hasRareExtremes(i + 1) {
			rare = len(points) / 100
		}
		seen := expr.Interval{Low: points[rare][i], High: points[len(points)-1-rare][i]}
		if !math.IsNaN(seen.Low + seen.High) {
			ranges[i] = union(ranges[i], seen)
		}
	}
	return ranges
}

// continuations are those that a layer shows. Its methods count coordinates from 1.
type continuations struct {
	layer model.Layer
	form  *form.Form
	// shown lists the coordinates on the axes.
	shown []int
	// overX is set for a graph that has its x on an axis.
	overX bool
	// boxed is set for all the words of one length in space, which the box is to hold whole.
	boxed bool
}

func continuationsOf(l model.Layer, f *form.Form) continuations {
	c := continuations{layer: l, form: f, shown: l.Shown[:2], overX: l.OverX()}
	if l.Space() {
		c.shown = l.Shown[:]
		c.boxed = !c.overX && l.Address == nil
	}
	return c
}

// isValue reports whether a coordinate is the value of a function of the others.
func (c continuations) isValue(coordinate int) bool {
	return c.overX && coordinate != 1 || c.layer.IsValueOnFractal(coordinate)
}

// hasRareExtremes reports whether the highest and lowest few of a coordinate are left out, since
// they would dwarf the rest.
func (c continuations) hasRareExtremes(coordinate int) bool {
	return c.isValue(coordinate) && !c.boxed && !isFinite(c.layer.Address)
}

// keepNear drops the points that are too far from the attractor, whose ranges are given.
func (c continuations) keepNear(points [][]float64, attractor []expr.Interval) [][]float64 {
	longest := 0.0
	for _, coordinate := range c.shown {
		longest = max(longest, length(attractor[coordinate-1]))
	}
	for _, coordinate := range c.shown {
		side := attractor[coordinate-1]
		reach := setReach * longest
		switch {
		case isFinite(c.layer.Address) || c.isValue(coordinate):
			reach = 1e100
		case c.overX:
			reach = graphReach * length(side)
		case c.boxed:
			reach = spaceReach * longest
		}
		near := grown(side, reach)
		points = slices.DeleteFunc(points, func(p []float64) bool {
			inside := near.Low <= p[coordinate-1] && p[coordinate-1] <= near.High // false for NaN
			return !inside
		})
	}
	return points
}

// sample takes random points of the attractor through random beginnings of the layer's words.
func (c continuations) sample() (points [][]float64) {
	const words, pointsPerWord, poolSize = 256, 12, 512
	l, f := c.layer, c.form
	random := rand.New(rand.NewPCG(1, 1))
	probes := f.Nodes[0].Probes
	pool := slices.Clone(probes)
	attractor := f.Sampler(f.Chances(), 1)
	for range poolSize {
		pool = append(pool, attractor.Point(0))
	}
	inverses := inverseEdges{form: f, known: map[int]*form.Edge{}}
	for n := range words {
		word := c.randomWord(random)
		// One letter repeated goes furthest, and takes the probes to the corners of the box.
		toCorners := c.boxed && n < min(l.Letters, words/4)
		if toCorners {
			word = slices.Repeat([]int{n}, l.Depth)
		}
		part := f.Whole(form.Identity(len(f.Frame)))
		for _, letter := range word {
			if inverse := inverses.of(letter); inverse != nil {
				part = f.Continued(part, inverse)
			}
		}
		take := func(p []float64) { points = append(points, part.Rows.Apply(f.Place(part, p))) }
		if toCorners {
			for _, p := range probes {
				take(p)
			}
		}
		for range pointsPerWord {
			take(pool[random.IntN(len(pool))])
		}
	}
	return points
}

// randomWord returns a word up to the layer's depth, or a beginning of its address.
func (c continuations) randomWord(random *rand.Rand) ifs.Word {
	const longest = 12
	// This is drawn even for an address, since the later random numbers depend on it.
	word := make(ifs.Word, 1+random.IntN(max(1, min(c.layer.Depth, longest))))
	for i := range word {
		word[i] = random.IntN(c.layer.Letters)
	}
	switch address := c.layer.Address; {
	case address == nil:
		return word
	case isFinite(address):
		return address.Prefix
	default:
		return address.First(1 + random.IntN(len(address.Prefix)+6))
	}
}

// inverseEdges inverts a form's edges as they are needed, since a long table has very many.
type inverseEdges struct {
	form  *form.Form
	known map[int]*form.Edge
}

// of is nil if the edge has no inverse.
func (c inverseEdges) of(letter int) *form.Edge {
	inverse, known := c.known[letter]
	if known {
		return inverse
	}
	if edge, ok := c.form.Inverse(letter); ok {
		inverse = &edge
	}
	c.known[letter] = inverse
	return inverse
}
