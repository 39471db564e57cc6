// Package cpu is the back end for machines without a GPU. It plays the same
// orbits as the shaders, on every core, with vector instructions where the
// processor has them.
package cpu

import (
	"context"
	"fmt"
	"iter"
	"os"
	"runtime"
	"sync"

	"github.com/frondlab/frond/render/internal/kernel"
	"github.com/frondlab/frond/render/internal/parallel"
)

// A variant is a kernel for one instruction set.
type variant struct {
	name string
	play kernelFunc
}

type backend struct {
	kernel variant
	words  []uint32
}

// variants lists the kernels that this processor can run, fastest first.
func variants() []variant { return append(vectorVariants(), variant{"portable", playPortably}) }

// Open returns the back end, with the fastest kernel or the one that FROND_CPU
// names.
func Open() (kernel.Backend, error) {
	wanted := os.Getenv("FROND_CPU")
	var names []string
	for _, v := range variants() {
		if wanted == "" || wanted == v.name {
			return &backend{kernel: v}, nil
		}
		names = append(names, v.name)
	}
	return nil, fmt.Errorf("FROND_CPU is %q, but this processor runs only %v", wanted, names)
}

// Device implements kernel.Backend.
func (b *backend) Device() string {
	threads := "1 thread"
	if n := runtime.GOMAXPROCS(0); n > 1 {
		threads = fmt.Sprint(n, " threads")
	}
	return fmt.Sprintf("%s processor (%s, %s)", runtime.GOARCH, b.kernel.name, threads)
}

// Close implements kernel.Backend.
func (b *backend) Close() { b.words = nil }

// fill returns the accumulator's words, each set to blank. Touching new memory
// is slow, so that is shared among threads, and not done for zeros.
func (b *backend) fill(words int, blank uint32) []uint32 {
	if words > cap(b.words) {
		if b.words = make([]uint32, words, words+words/64); blank == 0 {
			return b.words
		}
	}
	b.words = b.words[:words]
	const run = 1 << 16
	parallel.Each((words+run-1)/run, func(i int) {
		part := b.words[i*run : min((i+1)*run, words)]
		part[0] = blank
		for done := 1; done < len(part); done *= 2 {
			copy(part[done:], part[:done])
		}
	})
	return b.words
}

// share runs work on every core. Each takes the records in batches of at most a
// millisecond, and a small share of the total, so none waits long for the last.
func share[T any](ctx context.Context, records iter.Seq[T], total uint64, points func(*T) uint32, work func(mine iter.Seq[*T])) error {
	const overhead = 2 * kernel.WarmUp * kernel.Lanes
	threads := runtime.GOMAXPROCS(0)
	batchPoints := uint32(min(max(total/uint64(8*threads), 1<<17), 1<<21))
	batches := make(chan []T, 16*threads)
	var workers sync.WaitGroup
	for range threads {
		workers.Go(func() {
			work(func(yield func(*T) bool) {
				for batch := range batches {
					for i := 0; i < len(batch) && ctx.Err() == nil; i++ {
						if !yield(&batch[i]) {
							return
						}
					}
				}
			})
		})
	}
	var batch []T
	var sum uint32
	for record := range records {
		batch = append(batch, record)
		if sum += points(&batch[len(batch)-1]) + overhead; sum >= batchPoints {
			if batches <- batch; ctx.Err() != nil {
				break
			}
			batch, sum = nil, 0
		}
	}
	batches <- batch
	close(batches)
	workers.Wait()
	return ctx.Err()
}

// reporting gives share the points of each job, and reports them as it is handed out.
func reporting(w *kernel.Work) func(*kernel.Job) uint32 {
	return func(j *kernel.Job) uint32 {
		w.Report(uint64(j.Points))
		return j.Points
	}
}
