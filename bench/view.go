package bench

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
)

// Frames describes a run of the viewer, whose Result has the median frame for its time.
type Frames struct {
	Count        int     `json:"count"`
	Pictures     int     `json:"pictures"`
	Slow         float64 `json:"p99_ms"`
	FirstPicture float64 `json:"first_picture_ms"`
	// Shrink is how many times smaller than the plot the pictures were planned, on average.
	Shrink float64 `json:"mean_shrink,omitempty"`
}

// measureView has the viewer make a gesture. The viewer fails unless its finished
// frame is the picture that frond render draws.
func (s *session) measureView(ctx context.Context, w workload, backend string) ([]Result, error) {
	// One back end that runs shaders is enough.
	if backend == "vertex" && s.viewed[w.name] {
		return nil, nil
	}
	var env []string
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" {
		display, stop, err := startXvfb(ctx)
		if errors.Is(err, exec.ErrNotFound) {
			s.note("the viewer was not measured: there is no display, and Xvfb is not installed")
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		defer stop()
		env = append(env, "DISPLAY="+display)
	}
	result, err := s.onceEach(ctx, func(b build) (Result, error) { return s.rehearse(ctx, b, env, w, backend) })
	if err != nil && strings.Contains(err.Error(), "without a window") {
		s.note("the viewer was not measured: this build has none")
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	s.viewed[w.name] = backend != "cpu"
	return []Result{result}, nil
}

func (s *session) rehearse(ctx context.Context, b build, env []string, w workload, backend string) (Result, error) {
	name, err := s.sceneName(w)
	if err != nil {
		return Result{}, err
	}
	args := append([]string{"view", name, "--json", "--size=1280x720", "--backend=" + backend}, w.arguments()...)
	printed, _, err := s.timeCommand(ctx, env, b.program, args...)
	if err != nil {
		return Result{}, err
	}
	var report struct {
		Device           string
		Frames, Pictures int
		Median           float64 `json:"median_frame_ms"`
		Slow             float64 `json:"p99_frame_ms"`
		First            float64 `json:"first_picture_ms"`
		Shrink           float64 `json:"mean_shrink"`
		PeakBytes        uint64  `json:"peak_bytes"`
	}
	if err := json.Unmarshal(printed, &report); err != nil {
		return Result{}, err
	}
	return Result{
		Workload: w.name, Backend: backend, Device: report.Device, Median: report.Median / 1e3, PeakBytes: report.PeakBytes,
		Frames: &Frames{Count: report.Frames, Pictures: report.Pictures, Slow: report.Slow, FirstPicture: report.First, Shrink: report.Shrink},
	}, nil
}

// startXvfb starts a display that has no screen, on a number that is free.
func startXvfb(ctx context.Context) (display string, stop func(), err error) {
	server := exec.CommandContext(ctx, "Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp")
	server.Cancel = func() error { return server.Process.Signal(syscall.SIGTERM) }
	out, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		return "", nil, err
	}
	stop = func() { _, _ = server.Cancel(), server.Wait() } // it has done its work, however it ends
	number, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		stop()
		return "", nil, fmt.Errorf("the Xvfb display did not start: %w", err)
	}
	return ":" + strings.TrimSpace(number), stop, nil
}
