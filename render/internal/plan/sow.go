package plan

import (
	"math"
	"math/bits"

	"github.com/frondlab/frond/ifs/expr"
	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/form"
)

const (
	// A stratified cloud has so many points, as a power of 2, and all of a plan's at most so many.
	leastCloudBits, mostCloudBits, sowingBits = 6, 16, 21
	// randomBits is how much of a random point's address is chosen before it takes a start.
	randomBits = 20
	// randomPoints is about how many are sown at once.
	randomPoints = 1 << 19
	// ruler stands for the shape of a stroke.
	ruler = -1
)

// A seedbed is what a plan's pieces take their points from.
type seedbed struct {
	game *device.Game
	// firstEdges has the index in the game of each node's first edge.
	firstEdges []uint32
	// With stratified sampling there is one sowing. clouds has the first point of each shape's
	// cloud in it, and each has cloudSize.
	sowing    *device.Sowing
	clouds    []uint32
	cloudSize uint32
	// mostPoints is the most in one piece.
	mostPoints uint64
}

// A source is what a random piece is sown from.
type source struct {
	shape int32
	seed  uint32
	bend  *bend
}

// prepareSowing makes the game and, for stratified sampling, clouds that suit so many points.
func (p *planner) prepareSowing(points uint64) {
	if p.random {
		p.mostPoints = device.MaxPiecePoints
		p.makeGame(randomBits)
		return
	}
	sowable := 0
	for i := range p.atlas.Shapes {
		if p.atlas.Shapes[i].Sowable {
			sowable++
		}
	}
	// Larger clouds cost more to sow, and smaller ones take more pieces. This balances the two.
	pieceCost := 64.0
	switch {
	case p.Form.Curved():
		pieceCost = 4
	case p.Ink && sowable > 1:
		pieceCost = 8 // many clouds crowd the cache, and ink gains no accuracy from larger ones
	}
	size := math.Sqrt(float64(points)*pieceCost/float64(sowable)) + 1
	cloudBits := min(int(math.Round(math.Log2(size))), mostCloudBits, sowingBits-bits.Len(uint(sowable-1)))
	if p.Ink {
		// A piece of ink has few points, however large the picture.
		cloudBits = min(cloudBits, mostCloudBits-2)
	}
	cloudBits = max(cloudBits, leastCloudBits)
	p.cloudSize, p.mostPoints = 1<<cloudBits, 1<<cloudBits
	p.makeGame(cloudBits + 1)
	p.sowing, p.clouds = p.newSowing(), make([]uint32, len(p.atlas.Shapes))
	for i := range p.atlas.Shapes {
		if p.atlas.Shapes[i].Sowable {
			from := source{shape: int32(i), seed: uint32(mix(p.Seed, ^uint64(i)))}
			p.clouds[i] = p.sowing.Add(p.cloudOf(from, p.cloudSize))
		}
	}
}

// newSowing begins with the ruler, so that a stroke's First counts its marks.
func (p *planner) newSowing() *device.Sowing {
	s := &device.Sowing{Game: p.game}
	s.Add(device.Cloud{Order: device.Ruler, Count: rulerLength})
	return s
}

func (p *planner) makeGame(addressBits int) {
	f := p.Form
	g := &device.Game{Dim: f.Dim, Starts: p.measure.Starts, StartBits: p.measure.StartBits, Budget: uint32(addressBits * device.BitCost)}
	for i, node := range f.Nodes {
		p.firstEdges = append(p.firstEdges, uint32(len(g.Edges)))
		edges := g.AddNode(p.measure.Edges[i])
		for k := range node.Edges {
			e := &node.Edges[k]
			edges[k].Source, edges[k].Formula = uint32(e.Source), uint32(e.Formula)
			if f.Curved() {
				continue
			}
			for _, v := range p.atlas.Between(i, e.Source, e.Matrix) {
				g.Matrices = append(g.Matrices, float32(v))
			}
		}
	}
	p.game = g
	if !f.Curved() {
		return
	}
	var all []*expr.Formula
	for _, m := range f.Maps {
		all = append(all, m[:]...)
	}
	var err error
	g.Formulas = f.Programs
	g.AllFormulas, err = expr.Compile([]string{"x", "y"}, all...)
	// Formulas that are too long for one shader can still be sown by the processor.
	g.OnHost = err != nil || p.atlas.Delicate
	if p.whole {
		magnified := max(form.Over(p.pixels[0], f.Nodes[0].Box).Size(), magnitude(p.pixels[0]), magnitude(p.pixels[1])) > wholeSize/2
		g.OnHost = g.OnHost || magnified || p.Depth > 0 || p.Address != nil
	}
}

func (p *planner) cloudOf(from source, count uint32) device.Cloud {
	shape := &p.atlas.Shapes[from.shape]
	c := device.Cloud{Count: count, Node: uint32(shape.Node), Seed: from.seed}
	switch {
	case p.random && len(p.Form.Nodes) == 1:
		c.Order = device.Orbits
	case p.random:
		c.Order = device.Random
	}
	if !p.Form.Curved() {
		return c
	}
	for _, e := range shape.Lead {
		c.Lead = append(c.Lead, p.firstEdges[e.Node]+uint32(e.Edge))
	}
	if !p.whole {
		c.Frame = shape.Unframe()
		return c
	}
	copy(c.Frame[:3], p.pixels[0])
	copy(c.Frame[3:], p.pixels[1])
	if from.bend != nil && from.bend.word != nil {
		c.After = func(point [2]float64) [2]float64 { return p.Form.Through(from.bend.word, point) }
	}
	return c
}

// sowAfresh gives the first pieces of a batch clouds of their own, and returns them as a batch.
func (p *planner) sowAfresh(all *device.Batch, sources []source) *device.Batch {
	b := *all
	b.Sowing = p.newSowing()
	count := 0
	for ; count < len(all.Pieces) && b.Sowing.Size < randomPoints; count++ {
		if piece := &all.Pieces[count]; sources[count].shape != ruler {
			piece.First = b.Sowing.Add(p.cloudOf(sources[count], piece.Count))
		}
	}
	b.Pieces, b.Rows = all.Pieces[:count], all.Rows[:count*b.Stride()]
	return &b
}
