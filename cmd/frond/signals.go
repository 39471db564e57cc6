package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/frondlab/frond/render"
)

// patience is how long a verb has, after a signal, to stop by itself and say what it kept.
const patience = 750 * time.Millisecond

// untilSignal returns a context that Ctrl-C, SIGTERM or SIGHUP cancels. Some work cannot be
// cancelled, such as exact arithmetic on a long table. So if stop is not called soon after the
// signal, the temporary files are removed and the program exits.
func untilSignal() (ctx context.Context, stop func()) {
	wanted := []os.Signal{os.Interrupt, syscall.SIGTERM}
	// Under nohup a hang-up must stay ignored.
	if !signal.Ignored(syscall.SIGHUP) {
		wanted = append(wanted, syscall.SIGHUP)
	}
	ctx, release := signal.NotifyContext(context.Background(), wanted...)
	stopped := make(chan struct{})
	context.AfterFunc(ctx, func() {
		select {
		case <-stopped:
		case <-time.After(patience):
			render.Abandon()
			fmt.Fprintln(os.Stderr, "frond: interrupted")
			os.Exit(exitFailed)
		}
	})
	return ctx, func() {
		close(stopped)
		release()
	}
}
