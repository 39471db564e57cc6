package bench

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
)

// measureShards gives the processor time, not the time on the clock, of one run, and of
// four shards and their merge. Both must give the same verified pixels.
func (s *session) measureShards(ctx context.Context, w workload, backend string) (results []Result, err error) {
	const shards = 4
	output := filepath.Join(s.folder, "picture.png")
	draw := slices.Concat([]string{"render", w.scene, "--backend", backend}, w.arguments())
	four, merge := [][]string{}, []string{"merge", "-o", output}
	for i := 1; i <= shards; i++ {
		part := filepath.Join(s.folder, fmt.Sprint(i, ".part"))
		four, merge = append(four, slices.Concat(draw, []string{"--shard", fmt.Sprint(i, "/", shards), "-o", part})), append(merge, part)
	}
	for i, commands := range [][][]string{{append(draw, "-o", output)}, append(four, merge)} {
		result, err := s.inTurns(ctx, func(b build) (Result, error) {
			s.processor = 0
			for _, args := range commands {
				if _, _, err := s.timeCommand(ctx, nil, b.program, args...); err != nil {
					return Result{}, err
				}
			}
			var err error
			if !b.other {
				_, err = s.verifyFile(ctx, w, backend, output)
			}
			return Result{Workload: w.name + []string{"/one", "/four"}[i], Backend: backend, Median: s.processor.Seconds()}, err
		})
		if err != nil {
			return nil, err
		}
		results = append(results, result)
	}
	return results, nil
}

// measureFilm times a sweep of the scaling factors, and a still of its middle frame.
func (s *session) measureFilm(ctx context.Context, w workload, backend string) ([]Result, error) {
	const frames = 240
	args := []string{"animate", w.scene, "--to=scale=0.3", fmt.Sprint("--frames=", frames), "--backend", backend, "-o", filepath.Join(s.folder, "%d.png")}
	frame, err := s.onceEach(ctx, func(b build) (Result, error) {
		_, seconds, err := s.timeCommand(ctx, nil, b.program, append(args, w.arguments()...)...)
		return Result{Workload: w.name + "/frame", Backend: backend, Median: seconds / frames}, err
	})
	if err != nil {
		return nil, err
	}
	middle := workload{name: w.name + "/still", scene: filepath.Join(s.folder, fmt.Sprint(frames/2, ".png"))}
	if _, err := s.verifyFile(ctx, middle, backend, middle.scene); err != nil {
		return nil, err
	}
	results, err := s.measureProgram(ctx, middle, backend)
	return append(results, frame), err
}
