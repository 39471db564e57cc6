package bench

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// timeCommand also adds the processor time to the session's, and leaves the peak memory there.
func (s *session) timeCommand(ctx context.Context, env []string, program string, args ...string) (printed []byte, seconds float64, err error) {
	if s.Limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, s.Limit, fmt.Errorf("stopped at the limit of %v", s.Limit))
		defer cancel()
	}
	var out, complaints bytes.Buffer
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env, cmd.Stdout, cmd.Stderr = append(os.Environ(), env...), &out, &complaints
	// A stopped script may leave a child that holds the pipes open.
	cmd.WaitDelay = time.Second
	began := time.Now()
	if err := cmd.Start(); err != nil {
		return nil, 0, fmt.Errorf("%s: %w", filepath.Base(program), cmp.Or(context.Cause(ctx), err))
	}
	stop := watchMemory(cmd.Process.Pid)
	err = cmd.Wait()
	seconds, s.peak = time.Since(began).Seconds(), stop()
	switch {
	case err == nil:
	case ctx.Err() != nil:
		err = fmt.Errorf("%s: %w", filepath.Base(program), context.Cause(ctx))
	default:
		err = fmt.Errorf("%s: %w: %s", filepath.Base(program), err, bytes.TrimSpace(complaints.Bytes()))
	}
	if cmd.ProcessState != nil {
		s.processor += cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	}
	return out.Bytes(), seconds, err
}

// watchMemory reads a process's high-water mark every 10 ms, where Linux's /proc has it. The
// figure from getrusage would include the memory of this process.
func watchMemory(pid int) (stop func() (peakBytes uint64)) {
	done, found := make(chan struct{}), make(chan uint64)
	go func() {
		var peak uint64
		for tick := time.Tick(10 * time.Millisecond); ; {
			select {
			case <-done:
				found <- peak
				return
			case <-tick:
				status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
				_, line, _ := strings.Cut(string(status), "VmHWM:")
				var kibibytes uint64
				_, _ = fmt.Sscan(line, &kibibytes)
				peak = max(peak, kibibytes<<10)
			}
		}
	}()
	return func() uint64 { close(done); return <-found }
}
