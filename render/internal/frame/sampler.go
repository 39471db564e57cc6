package frame

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/scene"
)

// A sampler finds random points of the continuations of affine maps of the plane, in the system's
// normal coordinates, where the attractor lies in [-1, 1]².
type sampler struct {
	system *ifs.System
	random *rand.Rand
	maps   []planeMap
	// inverses has one for each map, or nil if the map is singular. letters lists the others.
	inverses []*planeMap
	letters  []int
	// word is the beginning of the one address shown. If it is nil, any word up to depth is shown.
	word  ifs.Word
	depth int

	// For a graph, first is the x of the first knot, roundedFirst is near it, and rising is set
	// if the second is greater.
	first        *big.Rat
	roundedFirst float64
	rising       bool
}

// newSampler takes a system's rounded normal form: the map from its coordinates to the scene's,
// and the rows of its maps.
func newSampler(system *ifs.System, toScene ifs.Map, rows []float64, view scene.View) *sampler {
	const longestWord = 48
	s := &sampler{
		system:   system,
		random:   rand.New(rand.NewPCG(1, 1)),
		maps:     make([]planeMap, system.Len()),
		inverses: make([]*planeMap, system.Len()),
		depth:    min(view.Depth, longestWord),
	}
	if view.Address != nil {
		s.word = view.Address.First(longestWord)
		s.depth = longestWord
	}
	flat := [2]bool{toScene.At(0, 0).Sign() == 0, toScene.At(1, 1).Sign() == 0}
	for n := range s.maps {
		m := planeMap{[3]float64(rows[6*n:]), [3]float64(rows[6*n+3:])}
		s.maps[n] = m
		// An axis along which the attractor is flat must not make the map singular.
		for axis := range flat {
			if flat[axis] {
				m[axis][axis] = 1
			}
		}
		s.inverses[n] = m.inverse()
		if s.inverses[n] != nil {
			s.letters = append(s.letters, n)
		}
	}
	if system.IsGraph() {
		start, _ := system.NormalMap(0).FixedPoint() // the maps of a graph contract
		s.first = start[0]
		s.roundedFirst = toFloat(s.first)
		s.rising = s.knot(1) > s.roundedFirst
	}
	return s
}

// knot returns the x at which the interval of map n begins, rounded to the nearest float64.
func (s *sampler) knot(n int) float64 {
	m := s.system.NormalMap(n)
	x := new(big.Rat).Mul(m.At(0, 0), s.first)
	return toFloat(x.Add(x, m.At(0, 2)))
}

// belowKnot reports whether x is less than knot(n). It uses exact arithmetic only if x is close.
func (s *sampler) belowKnot(x float64, n int) bool {
	const doubt = 1e-14
	estimate := s.maps[n][0][0]*s.roundedFirst + s.maps[n][0][2]
	if math.Abs(x-estimate) > doubt {
		return x < estimate
	}
	return x < s.knot(n)
}

// widen extends the attractor's extent over the continuations near it. The map takes normal
// coordinates to the extent's.
func (s *sampler) widen(e *extent, toExtent planeMap) {
	const samples = 4096
	graph := s.system.IsGraph()
	sample := s.onSet
	if graph {
		sample = s.onGraph
	}
	reach := setReach * e.longest()
	near := extent{grown(e[0], reach), grown(e[1], reach)}
	var xs, ys []float64
	for range samples {
		theta, sigma, ok := sample()
		if !ok {
			continue
		}
		x, y := toExtent.apply(s.point(theta, sigma))
		if math.Abs(y) < 1e300 && (graph || near.surrounds(x, y)) {
			xs = append(xs, x)
			ys = append(ys, y)
		}
	}
	count := len(xs)
	if count == 0 {
		return
	}
	slices.Sort(xs)
	slices.Sort(ys)
	// Among all the continuations of a graph, the highest and lowest few would dwarf the rest.
	rare := 0
	if graph && s.word == nil {
		rare = count / 100
	}
	e.include(xs[0], ys[rare])
	e.include(xs[count-1], ys[count-1-rare])
}

// letter returns the map at a place in a random word, or false if it has no inverse.
func (s *sampler) letter(place int) (int, bool) {
	if s.word != nil {
		return s.word[place], s.inverses[s.word[place]] != nil
	}
	if len(s.letters) == 0 {
		return 0, false
	}
	return s.letters[s.random.IntN(len(s.letters))], true
}

// point returns w⁻¹_θ(w_σ(0)), which for a long σ is a point of the continuation by θ.
func (s *sampler) point(theta, sigma ifs.Word) (x, y float64) {
	for _, n := range slices.Backward(sigma) {
		x, y = s.maps[n].apply(x, y)
	}
	for _, n := range slices.Backward(theta) {
		x, y = s.inverses[n].apply(x, y)
	}
	return x, y
}

// onSet chooses a random continuation θ, and a random point σ of the attractor.
func (s *sampler) onSet() (theta, sigma ifs.Word, ok bool) {
	const longestTheta, lengthOfSigma = 12, 24
	for place := range 1 + s.random.IntN(min(s.depth, longestTheta)) {
		n, ok := s.letter(place)
		if !ok {
			return nil, nil, false
		}
		theta = append(theta, n)
	}
	for range lengthOfSigma {
		sigma = append(sigma, s.random.IntN(len(s.maps)))
	}
	return theta, sigma, true
}

// onGraph chooses a random x, a random continuation θ that reaches it, and the point σ of the
// attractor that θ takes there.
func (s *sampler) onGraph() (theta, sigma ifs.Word, ok bool) {
	const lengthOfSigma = 16
	x := (2*s.random.Float64() - 1) * (1 + 2*graphReach)
	for math.Abs(x) > 1 {
		if len(theta) == s.depth {
			return nil, nil, false
		}
		n, ok := s.letter(len(theta))
		if !ok {
			return nil, nil, false
		}
		theta = append(theta, n)
		x, _ = s.maps[n].apply(x, 0)
	}
	for range lengthOfSigma {
		n := sort.Search(len(s.maps)-1, func(i int) bool { return s.belowKnot(x, i+1) == s.rising })
		sigma = append(sigma, n)
		width, shift := s.maps[n][0][0], s.maps[n][0][2]
		x = max(-1, min(1, (x-shift)/width))
	}
	return theta, sigma, true
}
