package plan

import (
	"slices"

	"github.com/frondlab/frond/ifs"
	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/form"
)

// A Trial is a small sowing of a plan's game, and what is needed to check a device's points.
type Trial struct {
	Sowing *device.Sowing
	// Shapes has the shape of each cloud, and Chances those of each node's edges.
	Shapes  []*form.Shape
	Chances [][]float64
	// Samples are a few parts of a plan that has one node.
	Samples []Sample
}

// A Sample is the part w⁻¹_θ(w_σ(G)), and the rows that take the first shape to it, in pixels.
type Sample struct {
	Theta, Sigma ifs.Word
	Rows         form.Matrix
}

// Trial has a cloud of so many points for each of a few shapes.
func (p *Plan) Trial(points uint32) Trial {
	const clouds, samples = 8, 24
	t := Trial{Sowing: &device.Sowing{Game: p.game}, Chances: p.measure.Edges}
	for i := 0; i < len(p.atlas.Shapes) && len(t.Shapes) < clouds; i++ {
		if shape := &p.atlas.Shapes[i]; shape.Sowable {
			t.Shapes = append(t.Shapes, shape)
			t.Sowing.Add(p.cloudOf(source{shape: int32(i), seed: uint32(mix(p.Seed, uint64(i)))}, points))
		}
	}
	if p.Form.Curved() || len(p.Form.Nodes) > 1 {
		return t
	}
	roots := slices.DeleteFunc(slices.Clone(p.roots), func(r root) bool {
		return r.shape != 0 || r.inner == nil || r.box.size() > largestPiece || r.shortened
	})
	count := min(samples, len(roots))
	for i := range count {
		r := &roots[i*len(roots)/count]
		s := Sample{Theta: p.Copies[r.copy].Branch.Word(), Rows: form.Matrix{p.row(r.rows, 0), p.row(r.rows, 1)}}
		for _, e := range p.edgesOf(r) {
			s.Sigma = append(s.Sigma, e.Edge)
		}
		t.Samples = append(t.Samples, s)
	}
	return t
}
