package bench

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// fernFlame is the fern at 1024² with 256 points a pixel, 2^28 in all. Filtering,
// oversampling and density estimation are off, since frond does none of them.
const fernFlame = `<flame size="1024 1024" center="0.24 5" scale="96" quality="256" oversample="1" filter="0"
  estimator_radius="0" palette="15" brightness="4" gamma="4">
<xform weight="0.01" color="0" linear="1" coefs="0 0 0 0.16 0 0"/>
<xform weight="0.85" color="0.33" linear="1" coefs="0.85 -0.04 0.04 0.85 0 1.6"/>
<xform weight="0.07" color="0.67" linear="1" coefs="0.2 0.23 -0.26 0.22 0 1.6"/>
<xform weight="0.07" color="1" linear="1" coefs="-0.15 0.26 0.28 0.24 0 0.44"/>
</flame>
`

func (s *session) measureFlam3(ctx context.Context, w workload, backend string) ([]Result, error) {
	program, err := exec.LookPath("flam3-render")
	if errors.Is(err, exec.ErrNotFound) {
		s.note("flam3 was not measured: flam3-render is not installed (Debian's flam3-utils has it)")
		return nil, nil
	}
	input, output := filepath.Join(s.folder, "fern.flame"), filepath.Join(s.folder, "flam3.png")
	if err := errors.Join(err, os.WriteFile(input, []byte(fernFlame), 0o600)); err != nil {
		return nil, err
	}
	env := []string{"in=" + input, "out=" + output, "verbose=0", fmt.Sprint("nthreads=", runtime.GOMAXPROCS(0))}
	result, err := s.repeat(func() (Result, error) {
		_, seconds, err := s.timeCommand(ctx, env, program)
		if err == nil {
			// It can exit with status 0 and no picture.
			err = os.Remove(output)
		}
		return Result{Workload: w.name, Backend: backend, Device: "flam3-render", Median: seconds, Points: 1 << 28}, err
	})
	return []Result{result}, err
}

// measureHistogram times increments alone, at ready-made random places in a patch
// for each thread. No renderer that counts its points one by one can be faster.
func (s *session) measureHistogram(_ context.Context, w workload, backend string) ([]Result, error) {
	const patch, rounds = 1 << 12, 1 << 18
	var places [2048]uint32
	random := rand.New(rand.NewPCG(1, 1))
	for i := range places {
		places[i] = random.Uint32N(patch)
	}
	result, err := s.repeat(func() (Result, error) {
		var total atomic.Uint64
		var threads sync.WaitGroup
		began := time.Now()
		for range runtime.GOMAXPROCS(0) {
			threads.Go(func() {
				var counts [patch]uint32
				for range rounds {
					for i := 0; i < len(places); i += 4 {
						four := (*[4]uint32)(places[i:])
						counts[four[0]%patch]++
						counts[four[1]%patch]++
						counts[four[2]%patch]++
						counts[four[3]%patch]++
					}
				}
				for _, count := range counts {
					total.Add(uint64(count))
				}
			})
		}
		threads.Wait()
		return Result{Workload: w.name, Backend: backend, Device: "a Go loop", Median: time.Since(began).Seconds(), Points: total.Load()}, nil
	})
	return []Result{result}, err
}
