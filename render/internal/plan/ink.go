package plan

import (
	"image"
	"math"
	"math/bits"

	"gonum.org/v1/gonum/floats"

	"github.com/frondlab/frond/render/internal/device"
)

const (
	// pointsPerCell is the aim for the least likely cell of a piece.
	pointsPerCell = 6
	// crowdedPoints is the most that one copy spends on a cell where its pieces
	// overlap.
	crowdedPoints = 48
	// unsurePoints is spent on each pixel when pieces have no bounds.
	unsurePoints = 32
)

// weighInk chooses chances that cover the pieces evenly, and works out how many
// points each needs.
func (p *planner) weighInk() {
	pieces := p.plan.Pieces
	if !p.shape.Sure {
		p.weighUnsure()
		return
	}
	p.plan.Chances = p.shape.evenChances(pieces)
	for i := range pieces {
		pieces[i].weight = pointsPerCell * p.shape.rarestCell(pieces[i].inCells(), p.plan.Chances)
		if pieces[i].whole != nil {
			pieces[i].whole.need = pieces[i].weight
		}
	}
	for from, to := 0, 0; from < len(pieces); from = to {
		for to < len(pieces) && pieces[to].Job.Tag == pieces[from].Job.Tag {
			to++
		}
		spareCrowded(pieces[from:to], max(7, bits.Len(uint(max(p.Size.X, p.Size.Y)))-5))
	}
}

// weighUnsure shares points by mass, among pieces that have no bounds.
func (p *planner) weighUnsure() {
	pieces, top := p.plan.Pieces, math.Inf(-1)
	for i := range pieces {
		top = max(top, pieces[i].weight)
	}
	for i := range pieces {
		pieces[i].weight = unsurePoints * float64(p.Size.X*p.Size.Y) * math.Exp(pieces[i].weight-top)
	}
}

// inCells is the linear part of the piece's matrix, scaled so that its singular
// values are its length and breadth in cells.
func (p *Piece) inCells() (m affine) {
	for i, v := range p.Job.Linear {
		m[i/2][i%2] = float64(v) * 2 / device.NodesPerCell
	}
	return m
}

// cells estimates how many cells a piece covers.
func (s *shape) cells(m *affine) float64 {
	length, breadth := m.stretches()
	if breadth <= 1 {
		return max(length, 1)
	}
	return length * math.Exp(math.Log(breadth)*(s.dimension-1))
}

// evenChances gives each map its share of the cells of a typical piece.
func (s *shape) evenChances(pieces []Piece) []float64 {
	chances, share := make([]float64, len(s.maps)), make([]float64, len(s.maps))
	stride := 1 + len(pieces)*len(s.maps)/4096
	for i := 0; i < len(pieces); i += stride {
		m := pieces[i].inCells()
		for n := range s.maps {
			part := m.then(&s.maps[n])
			share[n] = s.cells(&part)
		}
		floats.Add(chances, share)
	}
	// Half goes by the limit of ever larger pieces, since orbits pass through
	// every scale.
	total := floats.Sum(chances)
	for n := range chances {
		chances[n] += max(total, 1) * math.Exp(s.logChance[n])
	}
	floats.Scale(1/floats.Sum(chances), chances)
	return chances
}

// rarestCell estimates how many points it takes to reach a piece's least likely
// cell once, by following the part with the most cells for its chance.
func (s *shape) rarestCell(m affine, chances []float64) float64 {
	even := s.cells(&m)
	if len(s.maps) > 16 {
		return 4 * even
	}
	most, odds := even, 1.0
	for level := 0; level < 6 && s.cells(&m) > 3; level++ {
		worst, need := 0, 0.0
		for n := range s.maps {
			if part := m.then(&s.maps[n]); s.cells(&part)/chances[n] > need {
				worst, need = n, s.cells(&part)/chances[n]
			}
		}
		most, odds, m = max(most, odds*need), odds/chances[worst], m.then(&s.maps[worst])
	}
	return min(most, 6*even)
}

// spareCrowded takes points from the pieces of one copy that lie wholly where
// many others do, by square blocks of 2^blockBits nodes.
func spareCrowded(pieces []Piece, blockBits int) {
	blockCells := math.Pow(float64(int(1)<<blockBits/device.NodesPerCell), 2)
	blocks := func(p *Piece) image.Rectangle {
		box := p.Job.Box()
		return image.Rect(box.Min.X>>blockBits, box.Min.Y>>blockBits, box.Max.X>>blockBits+1, box.Max.Y>>blockBits+1)
	}
	var all image.Rectangle
	total := 0.0
	for i := range pieces {
		all, total = all.Union(blocks(&pieces[i])), total+pieces[i].weight
	}
	if total < crowdedPoints*blockCells*float64(all.Dx()*all.Dy())/4 {
		return
	}
	demand := make([]float64, all.Dx()*all.Dy())
	each := func(p *Piece, visit func(demand *float64, blocks float64)) {
		r := blocks(p).Sub(all.Min)
		for y := r.Min.Y; y < r.Max.Y; y++ {
			for x := r.Min.X; x < r.Max.X; x++ {
				visit(&demand[y*all.Dx()+x], float64(r.Dx()*r.Dy()))
			}
		}
	}
	for i := range pieces {
		each(&pieces[i], func(demand *float64, blocks float64) { *demand += pieces[i].weight / blocks })
	}
	total = 0
	for i := range pieces {
		least := math.Inf(1)
		each(&pieces[i], func(demand *float64, _ float64) { least = min(least, *demand) })
		pieces[i].weight *= min(1, crowdedPoints*blockCells/least)
		total += pieces[i].weight
	}
	for i := range pieces {
		pieces[i].weight *= min(1, 2*crowdedPoints*blockCells*float64(len(demand))/total)
	}
}
