package form

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A Measure says how points are spread over an atlas.
type Measure struct {
	// Edges has a chance for each edge of each node, and Children for each child of each shape.
	Edges, Children [][]float64
	// Starts has 2^StartBits points of each node: in the coordinates of its shape or, with
	// formulas, of the scene.
	Starts    []float64
	StartBits int
	// Dimension is that of the set, for a measure that covers it. For the form's own it is the
	// entropy over the mean contraction, which passes that of the space where the maps overlap.
	Dimension float64
	// In a cover, the tip of a part L pixels long, which one map leads to by repeating, has a
	// chance of L^-Spikiness.
	Spikiness float64
}

// Mass is the form's own measure.
func (a *Atlas) Mass() *Measure {
	return a.measure([3]int{}, func(m *Measure) {
		m.Edges = a.Form.Chances()
		var entropy, contraction float64
		for i, ratios := range a.Form.ratios([]int{0, 1, 2}[:min(a.Form.geometry(), len(a.Form.Frame), 3)]) {
			for k, r := range ratios {
				if r.next == 0 {
					r.next = r.most // the map, or the set, has one dimension
				}
				if chance := m.Edges[i][k]; chance > 0 {
					entropy -= chance * math.Log(chance)
					contraction -= chance * math.Log(max(r.most*r.next, 1e-6)) / 2
				}
			}
		}
		m.Dimension = entropy / max(contraction, 1e-9)
	})
}

// Cover spreads points evenly over the set, as it is seen along two or three axes. They count from
// 1, and the third may be 0.
func (a *Atlas) Cover(shown [3]int) *Measure {
	return a.measure(shown, func(m *Measure) {
		var axes []int
		for _, axis := range shown {
			if axis > 0 {
				axes = append(axes, axis-1)
			}
		}
		a.Form.cover(m, axes)
	})
}

func (a *Atlas) measure(name [3]int, choose func(*Measure)) *Measure {
	a.lock.Lock()
	defer a.lock.Unlock()
	if m := a.measures[name]; m != nil {
		return m
	}
	m := &Measure{Children: make([][]float64, len(a.Shapes))}
	choose(m)
	for i := range a.Shapes {
		a.weighChildren(m, i)
	}
	a.findStarts(m)
	a.measures[name] = m
	return m
}

// weighChildren fills in the chances of a shape's children, unless that is done, and returns what
// they summed to before they were scaled to 1.
func (a *Atlas) weighChildren(m *Measure, shape int) (sum float64) {
	if m.Children[shape] != nil {
		return 0
	}
	s := &a.Shapes[shape]
	chances := make([]float64, len(s.Children))
	for k, c := range s.Children {
		if c.Edge == NoEdge {
			chances[k] = a.weighChildren(m, c.Shape)
		} else {
			chances[k] = m.Edges[s.Node][c.Edge]
		}
		sum += chances[k]
	}
	if sum > 0 {
		floats.Scale(1/sum, chances)
	}
	m.Children[shape] = chances
	return sum
}

func (a *Atlas) findStarts(m *Measure) {
	f := a.Form
	m.StartBits = max(4, 13-bits.Len(uint(len(f.Nodes))))
	sampler := f.Sampler(m.Edges, 1)
	for i := range f.Nodes {
		for range 1 << m.StartBits {
			p := sampler.Point(i)
			if !f.Curved() {
				p = a.Shapes[i].Coordinates(p)
			}
			m.Starts = append(m.Starts, p...)
		}
	}
}

// A ratio is the two greatest factors by which a map shrinks what it is applied to again and again.
// Those of a formula are typical, and slowest is the greatest that it has anywhere.
type ratio struct{ most, next, slowest float64 }

// ratios has one for each edge of each node, along some axes of the state.
func (f *Form) ratios(axes []int) [][]ratio {
	out := make([][]ratio, len(f.Nodes))
	for i, node := range f.Nodes {
		out[i] = make([]ratio, len(node.Edges))
		for k := range node.Edges {
			e := &node.Edges[k]
			if f.Curved() {
				out[i][k] = f.slopesOf(e)
			} else {
				most, next := eigenSizes(e.Matrix, axes)
				out[i][k] = ratio{most, next, most}
			}
		}
	}
	return out
}

// slopesOf takes the ratios of a formula's derivative at its node's probes, and returns the median.
func (f *Form) slopesOf(e *Edge) ratio {
	node := &f.Nodes[e.Source]
	found := []ratio{{most: 0.5, next: 0.5}}
	for _, p := range node.Probes {
		derivative := NewMatrix(2, 2)
		var here, there [2]float64
		f.Step(e, p, here[:])
		for axis, side := range node.Box {
			step := 1e-6*(side.High-side.Low) + 1e-10*side.Size() + 1e-100
			moved := [2]float64(p)
			moved[axis] += step
			f.Step(e, moved[:], there[:])
			derivative[0][axis], derivative[1][axis] = (there[0]-here[0])/step, (there[1]-here[1])/step
		}
		if most, next := eigenSizes(derivative, []int{0, 1}); most < math.MaxFloat64 {
			found = append(found, ratio{most: min(most, 0.99), next: min(next, 0.99)})
		}
	}
	slices.SortFunc(found, func(a, b ratio) int { return slices.Compare([]float64{a.most}, []float64{b.most}) })
	median := found[len(found)/2]
	median.slowest = found[len(found)-1].most
	return median
}

// eigenSizes returns the sizes of the two greatest eigenvalues of a matrix within some axes.
func eigenSizes(m Matrix, axes []int) (most, next float64) {
	if len(axes) == 2 {
		i, j := axes[0], axes[1]
		half, det := math.Abs(m[i][i]+m[j][j])/2, m[i][i]*m[j][j]-m[i][j]*m[j][i]
		if square := half*half - det; square > 0 {
			return half + math.Sqrt(square), math.Abs(half - math.Sqrt(square))
		}
		return math.Sqrt(det), math.Sqrt(det)
	}
	within := mat.NewDense(len(axes), len(axes), nil)
	within.Apply(func(i, j int, _ float64) float64 { return m[axes[i]][axes[j]] }, within)
	var eigen mat.Eigen
	if !eigen.Factorize(within, mat.EigenNone) {
		return 0.5, 0.5
	}
	var sizes []float64
	for _, v := range eigen.Values(nil) {
		sizes = append(sizes, cmplx.Abs(v))
	}
	slices.Sort(sizes)
	return sizes[len(sizes)-1], sizes[len(sizes)-2]
}

// normOf is the size of the greatest entry of a matrix within some axes, or 0 if there is no matrix.
func normOf(m Matrix, axes []int) (norm float64) {
	if m == nil {
		return 0
	}
	for _, i := range axes {
		for _, j := range axes {
			norm = max(norm, math.Abs(m[i][j]))
		}
	}
	return norm
}

// cover finds the dimension D at which the terms most·next^(D−1) conserve the nodes' contents, and
// takes the terms as chances. They spread points evenly over a set whose parts do not overlap.
func (f *Form) cover(m *Measure, axes []int) {
	ratios := f.ratios(axes)
	m.Edges = f.Chances()
	low, high := 1.0, float64(len(axes))
	for range 10 {
		m.Dimension = (low + high) / 2
		if f.contentGrowth(ratios, m.Dimension, m.Edges) > 1 {
			low = m.Dimension
		} else {
			high = m.Dimension
		}
	}
	for i, chances := range m.Edges {
		sum, lengths := floats.Sum(chances)+1e-300, 1e-300
		for _, r := range ratios[i] {
			lengths += r.most
		}
		for k, r := range ratios[i] {
			// A singular map has no area, but its image is seen.
			chances[k] = chances[k]/sum + 0.05*r.most/lengths + 1e-3/float64(len(chances))
			if !f.Graph && len(f.Nodes) == 1 {
				// One step of a map may shrink far less than many do, as a nilpotent one's does.
				step := min(normOf(f.Nodes[i].Edges[k].Matrix, axes), 1) / 2
				chances[k] = max(chances[k], math.Pow(max(r.most, step), float64(len(axes))))
			}
		}
		floats.Scale(1/floats.Sum(chances), chances)
		for k, r := range ratios[i] {
			if r.slowest > 0 && r.slowest < 1 && (f.Nodes[i].Edges[k].Source == i || f.Graph) {
				m.Spikiness = max(m.Spikiness, math.Log(chances[k])/math.Log(r.slowest))
			}
		}
	}
}

// contentGrowth is the factor by which the nodes' contents in a dimension grow at each level. It
// leaves in terms what each edge adds to its node's content.
func (f *Form) contentGrowth(ratios [][]ratio, dimension float64, terms [][]float64) (growth float64) {
	for i := range terms {
		for k, r := range ratios[i] {
			terms[i][k] = r.most * math.Pow(r.next, dimension-1)
		}
	}
	contents := slices.Repeat([]float64{1}, len(terms))
	next := make([]float64, len(terms))
	for range min(len(terms), 24) {
		for i, node := range f.Nodes {
			// Keeping what there is stops a cycle of nodes from oscillating.
			next[i] = contents[i]
			for k := range node.Edges {
				next[i] += terms[i][k] * contents[node.Edges[k].Source]
			}
		}
		growth = floats.Sum(next) / floats.Sum(contents)
		floats.ScaleTo(contents, 1/growth, next)
	}
	for i, node := range f.Nodes {
		for k := range node.Edges {
			terms[i][k] *= contents[node.Edges[k].Source]
		}
	}
	return growth - 1
}
