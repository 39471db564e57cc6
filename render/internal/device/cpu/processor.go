// Package cpu is the device for machines without a GPU. It does what the shaders do, on every
// core, with vector instructions where the processor has them.
package cpu

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"sync/atomic"

	"github.com/frondlab/frond/render/internal/device"
	"github.com/frondlab/frond/render/internal/parallel"
)

// A variant is the inner loops for one instruction set.
type variant struct {
	name    string
	project kernel
	// tint adds to each place the four words of its shade.
	tint func(patch [][4]uint32, places, shades []uint32, palette *[device.Shades][4]uint32)
}

type processor struct {
	variant
	canvas device.Canvas
	// words is the accumulator, and one more for the points of ink that miss it.
	words    []uint32
	counts   counts
	ceilings []uint32
	played   uint64
	sowing   *device.Sowing
	sown     []float32
	palette  [device.Shades][4]uint32
	threads  []*thread
}

// A thread is what one core keeps between batches.
type thread struct {
	projection
	counter
}

// variants lists those that this processor can run, fastest first.
func variants() []variant {
	return append(vectorVariants(), variant{"portable", projectPortably, tintPortably})
}

// Open returns the device, with the fastest variant or the one that FROND_CPU names.
func Open() (device.Device, error) {
	wanted := os.Getenv("FROND_CPU")
	var names []string
	for _, v := range variants() {
		if wanted == "" || wanted == v.name {
			return &processor{variant: v}, nil
		}
		names = append(names, v.name)
	}
	return nil, fmt.Errorf("FROND_CPU is %q, but this processor runs only %v", wanted, names)
}

// Name implements device.Device.
func (p *processor) Name() string {
	threads := "1 thread"
	if n := runtime.GOMAXPROCS(0); n > 1 {
		threads = fmt.Sprint(n, " threads")
	}
	return fmt.Sprintf("%s processor (%s, %s)", runtime.GOARCH, p.name, threads)
}

// Close implements device.Device.
func (p *processor) Close() { *p = processor{variant: p.variant} }

// Begin implements device.Device.
func (p *processor) Begin(c device.Canvas) error {
	p.canvas, p.played = c, 0
	for len(p.threads) < runtime.GOMAXPROCS(0) {
		p.threads = append(p.threads, new(thread))
	}
	if c.Ink {
		p.fill(c.Words()+1, device.Blank)
		p.words[c.Words()] = 0
		return nil
	}
	p.fill(c.Words(), 0)
	p.counts = counts{canvas: c, words: p.words}
	for _, t := range p.threads {
		t.begin(&p.counts)
	}
	return nil
}

// fill makes so many words, each set to blank. Touching new memory is slow, so that is shared
// among threads, and not done for zeros.
func (p *processor) fill(words int, blank uint32) {
	if words > cap(p.words) {
		p.words = make([]uint32, words, words+words/64)
		if blank == 0 {
			return
		}
	}
	p.words = p.words[:words]
	const run = 1 << 16
	parallel.Each((words+run-1)/run, func(i int) {
		part := p.words[i*run : min((i+1)*run, words)]
		part[0] = blank
		for done := 1; done < len(part); done *= 2 {
			copy(part[done:], part[:done])
		}
	})
}

func (p *processor) sow(ctx context.Context, s *device.Sowing) (err error) {
	if p.sowing == s {
		return nil
	}
	p.sowing = nil
	p.sown, err = Sow(ctx, s, p.sown)
	if err == nil {
		p.sowing = s
	}
	return err
}

// Sown implements device.Device.
func (p *processor) Sown(s *device.Sowing) ([]float32, error) {
	err := p.sow(context.Background(), s)
	return p.sown, err
}

// Splat implements device.Device.
func (p *processor) Splat(ctx context.Context, b *device.Batch) error {
	if err := p.sow(ctx, b.Sowing); err != nil {
		return err
	}
	for shade, colour := range b.Palette {
		p.palette[shade] = sumsOf(colour)
	}
	splat := p.splatDensity
	if p.canvas.Ink {
		splat = p.splatInk
	}
	bounds := divide(b, len(p.threads))
	var taken atomic.Int64
	var played atomic.Uint64
	parallel.Each(min(len(p.threads), len(bounds)-1), func(t int) {
		for i := int(taken.Add(1)); i < len(bounds) && ctx.Err() == nil; i = int(taken.Add(1)) {
			played.Add(splat(p.threads[t], b, bounds[i-1], bounds[i]))
		}
	})
	p.played += played.Load()
	return ctx.Err()
}

// divide cuts a batch into runs of pieces, and returns their bounds. A run takes at most about
// half a millisecond, and a small share of the total, so no thread waits long for the last.
func divide(b *device.Batch, threads int) []int {
	const pieceCost = 64
	most := min(max(b.Points()/uint64(16*threads), 1<<14), 1<<19)
	bounds, sum := []int{0}, uint64(0)
	for i := range b.Pieces {
		sum += uint64(b.Pieces[i].Count) + pieceCost
		if sum >= most || i == len(b.Pieces)-1 {
			bounds, sum = append(bounds, i+1), 0
		}
	}
	return bounds
}

// Finish implements device.Device.
func (p *processor) Finish() (device.Accumulator, error) {
	acc := device.Accumulator{Words: p.words[:p.canvas.Words()], Played: p.played}
	if p.canvas.Ink {
		return acc, nil
	}
	acc.Missed = p.played
	for _, t := range p.threads {
		t.flush()
		acc.Missed -= t.landed
	}
	acc.Carries = p.counts.carries
	return acc, nil
}
