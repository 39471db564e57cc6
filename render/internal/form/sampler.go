package form

import (
	"math"
	"math/rand/v2"
	"sort"
)

// A Sampler draws points of the nodes. One goroutine may use it.
type Sampler struct {
	// Stride is the steps of a chaos game between points. By default they are nearly independent.
	Stride int
	form   *Form
	random *rand.Rand
	sums   [][]float64
	// last holds the latest point of each node that is made only of itself.
	last  map[int][]float64
	loops []bool
	path  []*Edge
	spare []float64
}

// Sampler takes a chance for each edge of each node.
func (f *Form) Sampler(chances [][]float64, seed uint64) *Sampler {
	s := &Sampler{Stride: 1 + f.Memory/4, form: f, random: rand.New(rand.NewPCG(seed, 1)), last: map[int][]float64{}, spare: make([]float64, f.Dim)}
	for i, node := range f.Nodes {
		sums, sum, loops := make([]float64, len(node.Edges)), 0.0, true
		for k, e := range node.Edges {
			sum += chances[i][k]
			sums[k], loops = sum, loops && e.Source == i
		}
		s.sums, s.loops = append(s.sums, sums), append(s.loops, loops)
	}
	return s
}

func (s *Sampler) choose(node int) *Edge {
	const few = 8
	sums := s.sums[node]
	choice := (1 - s.random.Float64()) * sums[len(sums)-1]
	if len(sums) > few {
		return &s.form.Nodes[node].Edges[sort.SearchFloat64s(sums, choice)]
	}
	// Counting has no branch to mispredict.
	k := 0
	for _, sum := range sums {
		if sum < choice {
			k++
		}
	}
	return &s.form.Nodes[node].Edges[k]
}

// follow moves a point along an edge, unless it is outside the formula's domain.
func (s *Sampler) follow(e *Edge, p []float64) {
	if len(e.Matrix) == 2 {
		// This is Step, written out for the commonest case.
		across, up := (*[3]float64)(e.Matrix[0]), (*[3]float64)(e.Matrix[1])
		x, y := across[2]+across[0]*p[0]+across[1]*p[1], up[2]+up[0]*p[0]+up[1]*p[1]
		if !math.IsNaN(x + y) {
			p[0], p[1] = x, y
		}
		return
	}
	s.form.Step(e, p, s.spare)
	if !math.IsNaN(s.spare[0] + s.spare[1]) {
		copy(p, s.spare)
	}
}

// Point returns a random point of a node. It descends the edges until the rest is forgotten,
// or until a node is made only of itself, where it goes on with a chaos game.
func (s *Sampler) Point(node int) []float64 {
	for s.path = s.path[:0]; len(s.path) < s.form.Memory && !s.loops[node]; {
		s.path = append(s.path, s.choose(node))
		node = s.path[len(s.path)-1].Source
	}
	from := s.form.Nodes[node].Probes[0]
	if s.loops[node] {
		steps := s.Stride
		if s.last[node] == nil {
			s.last[node], steps = append([]float64(nil), from...), 2*s.form.Memory
		}
		for from = s.last[node]; steps > 0; steps-- {
			s.follow(s.choose(node), from)
		}
	}
	p := append([]float64(nil), from...)
	for i := len(s.path) - 1; i >= 0; i-- {
		s.follow(s.path[i], p)
	}
	return p
}
