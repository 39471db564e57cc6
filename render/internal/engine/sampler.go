package engine

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/scene"
)

// A sampler finds random points of continuations, in normal coordinates.
type sampler struct {
	maps    []plane
	letters []int
	word    ifs.Word
	depth   int
	// inverses has an entry for each map, which is nil unless the map is a letter.
	inverses []*plane
	random   *rand.Rand

	// For a graph, first is the x of the first knot, roundedFirst is near it, and rising is set
	// if the second is greater.
	system       *ifs.System
	first        *big.Rat
	roundedFirst float64
	rising       bool
}

// newSampler takes the frame and the rows of a system's rounded normal form.
func newSampler(system *ifs.System, frame ifs.Map, rows []float64, view scene.View) *sampler {
	const longest = 48
	s := &sampler{
		maps:     make([]plane, system.Len()),
		depth:    min(view.Depth, longest),
		inverses: make([]*plane, system.Len()),
		random:   rand.New(rand.NewPCG(1, 1)),
		system:   system,
	}
	if view.Address != nil {
		s.word, s.depth = view.Address.First(longest), longest
	}
	lacks := [2]bool{frame.At(0, 0).Sign() == 0, frame.At(1, 1).Sign() == 0}
	for n := range s.maps {
		p := plane{[3]float64(rows[6*n:]), [3]float64(rows[6*n+3:])}
		s.maps[n] = p
		for i := range 2 {
			if lacks[i] {
				p[i][i] = 1 // a dimension that the attractor lacks
			}
		}
		if det := p[0][0]*p[1][1] - p[0][1]*p[1][0]; det != 0 {
			q := plane{{p[1][1] / det, -p[0][1] / det}, {-p[1][0] / det, p[0][0] / det}}
			shift := q.apply(-p[0][2], -p[1][2])
			q[0][2], q[1][2] = shift[0], shift[1]
			s.letters, s.inverses[n] = append(s.letters, n), &q
		}
	}
	if system.IsGraph() {
		start, _ := system.NormalMap(0).FixedPoint() // the maps of a graph contract
		s.first = start[0]
		s.roundedFirst, _ = s.first.Float64()
		s.rising = s.knot(1) > s.roundedFirst
	}
	return s
}

// knot returns the x at which the cell of map n begins, rounded to the nearest float64.
func (s *sampler) knot(n int) float64 {
	m := s.system.NormalMap(n)
	x := new(big.Rat).Mul(m.At(0, 0), s.first)
	rounded, _ := x.Add(x, m.At(0, 2)).Float64()
	return rounded
}

// belowKnot reports whether x is less than knot(n), which it seldom has to work out.
func (s *sampler) belowKnot(x float64, n int) bool {
	const doubt = 1e-14
	estimate := s.maps[n][0][0]*s.roundedFirst + s.maps[n][0][2]
	if math.Abs(x-estimate) > doubt {
		return x < estimate
	}
	return x < s.knot(n)
}

// widen takes in the continuations near the attractor, but for their rare extremes.
func (s *sampler) widen(e *extent, linear plane, graph bool) {
	near := *e
	near.grow(0, setReach*max(e.length(0), e.length(1)))
	near.grow(1, setReach*max(e.length(0), e.length(1)))
	var seen [2][]float64
	for range 4096 {
		find := s.onSet
		if graph {
			find = s.onGraph
		}
		p := find()
		if p == nil {
			continue
		}
		p = linear.apply(p[0], p[1])
		if math.Abs(p[1]) < 1e300 && (graph || p[0] > near[0][0] && p[0] < near[0][1] && p[1] > near[1][0] && p[1] < near[1][1]) {
			seen[0], seen[1] = append(seen[0], p[0]), append(seen[1], p[1])
		}
	}
	if count := len(seen[0]); count > 0 {
		slices.Sort(seen[0])
		slices.Sort(seen[1])
		rare := 0
		if graph && s.word == nil {
			rare = count / 100
		}
		e.add(ifs.Point{seen[0][0], seen[1][rare]})
		e.add(ifs.Point{seen[0][count-1], seen[1][count-1-rare]})
	}
}

// letter returns the symbol at a place in a random word, or false if there is none.
func (s *sampler) letter(place int) (int, bool) {
	if s.word != nil {
		return s.word[place], s.inverses[s.word[place]] != nil
	}
	if len(s.letters) == 0 {
		return 0, false
	}
	return s.letters[s.random.IntN(len(s.letters))], true
}

// blowUp applies w⁻¹_θ to w_σ(0).
func (s *sampler) blowUp(theta, sigma ifs.Word) ifs.Point {
	p := ifs.Point{0, 0}
	for _, n := range slices.Backward(sigma) {
		p = s.maps[n].apply(p[0], p[1])
	}
	for _, n := range slices.Backward(theta) {
		p = s.inverses[n].apply(p[0], p[1])
	}
	return p
}

func (s *sampler) onSet() ifs.Point {
	var theta, sigma ifs.Word
	for place := range 1 + s.random.IntN(min(s.depth, 12)) {
		n, ok := s.letter(place)
		if !ok {
			return nil
		}
		theta = append(theta, n)
	}
	for range 24 {
		sigma = append(sigma, s.random.IntN(len(s.maps)))
	}
	return s.blowUp(theta, sigma)
}

// onGraph evaluates a random continuation at a random x.
func (s *sampler) onGraph() ifs.Point {
	x := (2*s.random.Float64() - 1) * (1 + 2*graphReach)
	var theta, sigma ifs.Word
	for math.Abs(x) > 1 {
		if len(theta) == s.depth {
			return nil
		}
		n, ok := s.letter(len(theta))
		if !ok {
			return nil
		}
		theta, x = append(theta, n), s.maps[n].apply(x, 0)[0]
	}
	for range 16 {
		n := sort.Search(len(s.maps)-1, func(i int) bool { return s.belowKnot(x, i+1) == s.rising })
		sigma, x = append(sigma, n), max(-1, min(1, (x-s.maps[n][0][2])/s.maps[n][0][0]))
	}
	return s.blowUp(theta, sigma)
}
