package main

import (
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// A background is a run of frond that has not ended.
type background struct {
	cmd    *exec.Cmd
	stderr strings.Builder
}

// start runs a command line whose last command is frond, by exec.
func (f workFolder) start(line string) *background {
	f.Helper()
	b := &background{cmd: exec.CommandContext(f.Context(), "sh", "-c", line)}
	b.cmd.Dir = f.path
	b.cmd.Stderr = &b.stderr
	if err := b.cmd.Start(); err != nil {
		f.Fatal(err)
	}
	return b
}

func (f workFolder) signal(b *background, sent syscall.Signal) {
	f.Helper()
	if err := b.cmd.Process.Signal(sent); err != nil {
		f.Fatal(err)
	}
}

// wantInterrupted waits for a run to end, and checks that a signal ended it cleanly.
func (f workFolder) wantInterrupted(b *background) {
	f.Helper()
	err := b.cmd.Wait()
	if b.cmd.ProcessState.ExitCode() != exitFailed || !strings.HasPrefix(b.stderr.String(), "frond: interrupted") {
		f.Errorf("got %v and %q", err, &b.stderr)
	}
}

// pipe makes a named pipe, outside the folder.
func (f workFolder) pipe(name string) string {
	f.Helper()
	path := filepath.Join(f.TempDir(), name)
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		f.Fatal(err)
	}
	return path
}

// meet opens a named pipe, which returns once the other end is open too.
func (f workFolder) meet(pipe string, flag int) *os.File {
	f.Helper()
	file, err := os.OpenFile(pipe, flag, 0)
	if err != nil {
		f.Fatal(err)
	}
	f.Cleanup(func() { _ = file.Close() })
	return file
}

const shortFilm = "frond animate koch --backend cpu --size 32x32 --to zoom=2 --frames 2"

func TestASignalWhileEncodingLeavesNoTemporaryFile(t *testing.T) {
	// If this process ignores hang-ups, as under nohup, its children would too.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGHUP)
	defer signal.Reset(syscall.SIGHUP)
	for _, sent := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		f := newWorkFolder(t)
		f.mustRun(shortFilm + " --shard 1/1 -o out.mp4.resume")
		f.put("out.mp4", []byte("the old film"))
		before := f.files()
		// This ffmpeg says that it has begun, and never ends.
		begun := f.pipe("begun")
		programs := f.ffmpegThatRuns(fmt.Sprintf("exec sleep 600 3>'%s'", begun))
		b := f.start(fmt.Sprintf("PATH='%s':$PATH; exec %s --resume -o out.mp4", programs, shortFilm))
		f.meet(begun, os.O_RDONLY)
		f.signal(b, sent)
		f.wantInterrupted(b)
		f.wantFiles(before)
	}
}

// A named pipe that nobody reads stands for work that cannot be cancelled.
func TestASignalEndsWorkThatCannotBeCancelled(t *testing.T) {
	f := newWorkFolder(t)
	f.put("1.png", []byte("the old frame"))
	second := filepath.Join(f.path, "2.png")
	f.mustRun(shortFilm + " --shard 1/1 -o part")
	before := f.files()
	f.mustRun("mkfifo 2.png")
	b := f.start("exec frond merge part -o %d.png")
	// The first frame is in a temporary file while frond waits to open the second.
	began := time.Now()
	for !f.hasFilledTemporary() {
		if time.Since(began) > time.Minute {
			t.Fatal("frond never wrote the first frame")
		}
		time.Sleep(5 * time.Millisecond)
	}
	f.signal(b, syscall.SIGTERM)
	f.wantInterrupted(b)
	if err := os.Remove(second); err != nil {
		t.Fatal(err)
	}
	f.wantFiles(before)
}

func (f workFolder) hasFilledTemporary() bool {
	entries, _ := os.ReadDir(f.path)
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && strings.HasPrefix(entry.Name(), ".frond-") && info.Size() > 0 {
			return true
		}
	}
	return false
}

func TestAHangUpIsIgnoredUnderNohup(t *testing.T) {
	f := newWorkFolder(t)
	table := f.pipe("table.csv")
	b := f.start(fmt.Sprintf("exec nohup frond render - --scale 0.3 -o out.toml <'%s'", table))
	input := f.meet(table, os.O_WRONLY)
	// A pipe holds less than this, so the write returns only once frond is reading.
	if _, err := input.WriteString(strings.Repeat("\n", 2<<20) + "0,0\n1,1\n2,0\n"); err != nil {
		t.Fatal(err)
	}
	f.signal(b, syscall.SIGHUP)
	if err := input.Close(); err != nil {
		t.Fatal(err)
	}
	if err := b.cmd.Wait(); err != nil || f.files()["out.toml"] == nil {
		t.Errorf("got %v and %q", err, &b.stderr)
	}
}
