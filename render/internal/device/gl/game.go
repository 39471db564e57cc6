package gl

import (
	"math"

	"github.com/frondlab/frond/render/internal/device"
)

// uniformTexels is the smallest uniform block that GL allows.
const uniformTexels = 16384 / 16

// A record is words that a shader reads four at a time, as texels.
type record []uint32

func (r *record) add(words ...uint32) { *r = append(*r, words...) }

func (r *record) addFloats(values ...float32) {
	for _, v := range values {
		*r = append(*r, math.Float32bits(v))
	}
}

// align pads the record to whole texels, and returns how many it has.
func (r *record) align() int {
	for len(*r)%4 != 0 {
		*r = append(*r, 0)
	}
	return len(*r) / 4
}

// A table is a game as shaders/game.glsl reads it.
type table struct {
	words                record
	firstNode, firstEdge int
	// code is that of the formulas, if there are any.
	code string
	// stepCost is about how many operations one map takes.
	stepCost int
}

func edgeTexels(dim int, formulas bool) int {
	const head = 6
	if formulas {
		return quadsFor(head)
	}
	return quadsFor(head + dim*(dim+1))
}

func packGame(g *device.Game) table {
	const choosing = 16
	entries := g.Dim * (g.Dim + 1)
	t := table{stepCost: choosing + entries}
	if g.Formulas != nil {
		var constants []float32
		t.code, constants = translate(g.AllFormulas)
		t.words.addFloats(constants...)
		t.stepCost = choosing + len(t.code)/16
	}
	t.firstNode = t.words.align()
	for _, n := range g.Nodes {
		t.words.add(n.First, n.Count, 0, 0)
	}
	t.firstEdge = t.words.align()
	for i, e := range g.Edges {
		t.words.add(e.Limit, e.Shift, e.Scale, e.Cost, e.Source, e.Formula)
		if g.Formulas == nil {
			t.words.addFloats(g.Matrices[i*entries:][:entries]...)
		}
		t.words.align()
	}
	return t
}

// sowing is the variant of a stage that plays the table's game.
func (t *table) sowing(s stage, g *device.Game) variant {
	return variant{stage: s, width: g.Width(), dim: g.Dim, longTable: len(t.words) > 4*uniformTexels, code: t.code}
}

// packClouds lays out clouds as findLane reads them, in shaders/sow.glsl. Their lanes are
// numbered one after another, and it returns how many there are.
func packClouds(clouds []device.Cloud) (words record, lanes int) {
	for i := range clouds {
		c := &clouds[i]
		words.add(uint32(lanes), c.First, c.Count, c.Lanes())
		words.add(uint32(c.Order), c.Node, c.Seed, uint32(len(c.Lead)))
		var lead [device.MaxLead]uint32
		copy(lead[:], c.Lead)
		words.add(lead[:]...)
		words.addFloats(float32(c.Frame[0]), float32(c.Frame[1]), float32(c.Frame[2]), 0)
		words.addFloats(float32(c.Frame[3]), float32(c.Frame[4]), float32(c.Frame[5]), 0)
		lanes += int(c.Lanes())
	}
	return words, lanes
}
