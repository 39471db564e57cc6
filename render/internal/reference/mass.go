package reference

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// edgeDoubt is how near to a pixel's edge, in pixels, a renderer may put a point
// on either side. It matters for a measure so singular that a speck has real mass.
const edgeDoubt = 1.0 / 2048

// A Deposit is mass found in one block of pixels. Doubt is mass that may or may
// not be there: that of a part too light to subdivide, which a random point of it
// placed, or of a speck on the block's edge.
type Deposit struct {
	X, Y        int // in blocks
	Mass, Doubt float64
	Owner       Owner
}

type weigher struct {
	*Reference
	block, grain float64
	owner        Owner
	deposit      func(Deposit)
	pool         [][2]float64 // points drawn from the attractor's measure
	random       *rand.Rand
}

// Mass finds the measure in square blocks of pixels: the mean over all words of
// the measure that gives G mass 1. It subdivides until a part lies in one block,
// or is lighter than grain.
func (r *Reference) Mass(block int, grain float64, deposit func(Deposit)) error {
	w := weigher{Reference: r, block: float64(block), grain: grain, deposit: deposit, random: rand.New(rand.NewPCG(7, 7))}
	r.play(&part{m: matrix{a: 1, d: 1}}, 1<<18, func(x, y float64) { w.pool = append(w.pool, [2]float64{x, y}) })
	for i := range r.parts {
		p := &r.parts[i]
		w.owner = r.owner(p)
		mass := math.Exp(p.logMass)
		if r.sure {
			w.subdivide(&p.m, mass)
		} else if points := int(min(math.Ceil(mass/grain), maxVisits)); points > 0 && !r.spent(points) {
			r.play(p, points, func(x, y float64) { w.put(x, y, mass/float64(points), mass/float64(points)) })
		}
	}
	return r.err()
}

// TotalMass estimates the mass in the picture, to a few parts in a thousand.
func (r *Reference) TotalMass() (float64, error) {
	total := 0.0
	for _, p := range r.parts {
		total += math.Exp(p.logMass)
	}
	return totalMass(r, total, max(r.Size.X, r.Size.Y))
}

func (w *weigher) subdivide(m *matrix, mass float64) {
	left, right, top, bottom := m.bounds()
	left, right, top, bottom = left-edgeDoubt, right+edgeDoubt, top-edgeDoubt, bottom+edgeDoubt
	width, height := float64(w.Size.X), float64(w.Size.Y)
	switch {
	case w.spent(1) || mass == 0 || right < 0 || bottom < 0 || left >= width || top >= height:
	case right < width && bottom < height &&
		math.Floor(left/w.block) == math.Floor(right/w.block) && math.Floor(top/w.block) == math.Floor(bottom/w.block):
		w.put(m.e, m.f, mass, 0)
	case max(right-left, bottom-top) < 3*edgeDoubt:
		w.put(m.e, m.f, mass, 0)
		for _, x := range []float64{left, right} {
			w.put(x, top, 0, mass)
			w.put(x, bottom, 0, mass)
		}
	case mass < w.grain:
		p := w.pool[w.random.IntN(len(w.pool))]
		x, y := m.apply(p[0], p[1])
		w.put(x, y, mass, mass)
	default:
		for n := range w.rounded {
			part := m.after(&w.rounded[n])
			w.subdivide(&part, mass*w.weights[n])
		}
	}
}

func (w *weigher) put(x, y, mass, doubt float64) {
	if x >= 0 && y >= 0 && x < float64(w.Size.X) && y < float64(w.Size.Y) {
		w.deposit(Deposit{int(x / w.block), int(y / w.block), mass, doubt, w.owner})
	}
}

// play plays the plain chaos game through a part's matrix.
func (r *Reference) play(p *part, points int, plot func(x, y float64)) {
	choose := distuv.NewCategorical(r.weights, rand.NewPCG(uint64(p.word), uint64(p.first)))
	var x, y float64
	for i := -4096; i < points; i++ {
		if x, y = r.rounded[int(choose.Rand())].apply(x, y); i >= 0 {
			plot(p.m.apply(x, y))
		}
	}
}
