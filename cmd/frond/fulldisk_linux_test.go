package main

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/frondlab/frond/render"
)

// A workFolder is a temporary folder in which frond is run.
type workFolder struct {
	*testing.T
	path string
}

func newWorkFolder(t *testing.T) workFolder { return workFolder{t, t.TempDir()} }

// shell runs a command line, and returns its exit status and standard error.
func (f workFolder) shell(line string) (status int, stderr string) {
	f.Helper()
	var said strings.Builder
	cmd := exec.CommandContext(f.Context(), "sh", "-c", line)
	cmd.Dir = f.path
	cmd.Stderr = &said
	err := cmd.Run()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		f.Fatal(err)
	}
	return cmd.ProcessState.ExitCode(), said.String()
}

func (f workFolder) mustRun(line string) {
	f.Helper()
	if status, stderr := f.shell(line); status != 0 {
		f.Fatalf("%s: status %d: %s", line, status, stderr)
	}
}

// files returns the content of every file, hidden ones too.
func (f workFolder) files() map[string][]byte {
	f.Helper()
	entries, err := os.ReadDir(f.path)
	if err != nil {
		f.Fatal(err)
	}
	files := map[string][]byte{}
	for _, entry := range entries {
		files[entry.Name()], err = os.ReadFile(filepath.Join(f.path, entry.Name()))
		if err != nil {
			f.Fatal(err)
		}
	}
	return files
}

func (f workFolder) put(name string, content []byte) {
	f.Helper()
	if err := os.WriteFile(filepath.Join(f.path, name), content, 0o600); err != nil {
		f.Fatal(err)
	}
}

func (f workFolder) wantFiles(want map[string][]byte) {
	f.Helper()
	if got := f.files(); !maps.EqualFunc(got, want, bytes.Equal) {
		f.Errorf("a file has changed, or %v are not %v", slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want)))
	}
}

var cannotWriteMessage = regexp.MustCompile(`^frond: out[^ ]*: cannot write: .*[Ff]ile too large.*\n$`)

// fillDisk runs a command that writes files named out*, with room for none of the largest, for
// half of it, and for all but its last block. A limit on the size of a file stands for the disk.
func (f workFolder) fillDisk(command string) {
	f.Helper()
	const blockBytes = 512
	inputs := f.files()
	f.mustRun(command)
	size := 0
	for name, content := range f.files() {
		if inputs[name] == nil {
			size = max(size, len(content))
			f.put(name, []byte("the old "+name))
		}
	}
	for name, content := range inputs {
		f.put(name, content)
	}
	before := f.files()
	// This is the real ffmpeg, but its writes fail as on a full disk, where SIGXFSZ would kill it.
	programs := f.ffmpegThatRuns(`trap "" XFSZ; PATH=${PATH#*:}; exec ffmpeg "$@"`)
	blocks := (size - 1) / blockBytes
	for _, room := range slices.Compact([]int{0, blocks / 2, blocks}) {
		status, stderr := f.shell(fmt.Sprintf(`PATH='%s':$PATH; ulimit -f %d; exec %s`, programs, room, command))
		if status != exitFailed || !cannotWriteMessage.MatchString(stderr) || strings.Contains(stderr, ".frond-") {
			f.Errorf("with %d of %d blocks: status %d, and %q", room, blocks+1, status, stderr)
		}
		f.wantFiles(before)
	}
}

// ffmpegThatRuns returns a folder for PATH, whose ffmpeg is a line of shell.
func (f workFolder) ffmpegThatRuns(script string) string {
	f.Helper()
	folder := f.TempDir()
	// A shell writes it. If this process did, a parallel test could fork while it was open, and
	// it would be too busy to run.
	f.mustRun(fmt.Sprintf("cat >'%[1]s/ffmpeg' <<'END'\n#!/bin/sh\n%[2]s\nEND\nchmod +x '%[1]s/ffmpeg'", folder, script))
	return folder
}

func extensionsIn(list string) []string { return regexp.MustCompile(`\.\w+`).FindAllString(list, -1) }

func TestEveryFormatOnAFullDisk(t *testing.T) {
	const (
		picture = "frond render fern --backend cpu --size 90x120 --style density --points 2000 --bare"
		// The frames grow, so the disk has room for the first ones.
		film = "frond animate figure-2 --backend cpu --size 120x80 --bare --depth 0 --scale 0 --to scale=0.8 --frames 4"
	)
	stills, rasters, films := render.Formats()
	each := func(verb, formats string, test func(f workFolder, out string)) {
		for _, extension := range extensionsIn(formats) {
			t.Run(verb+extension, func(t *testing.T) {
				t.Parallel()
				test(newWorkFolder(t), "out"+extension)
			})
		}
	}
	each("render", stills, func(f workFolder, out string) {
		f.fillDisk(picture + " -o " + out)
	})
	each("merge bands", rasters, func(f workFolder, out string) {
		f.mustRun(picture + " --shard 1/1 -o part")
		f.fillDisk("frond merge part -o " + out)
	})
	each("merge frames", films, func(f workFolder, out string) {
		f.mustRun(film + " --shard 1/1 -o part")
		f.fillDisk("frond merge part -o " + out)
	})
	each("animate", films, func(f workFolder, out string) {
		// With every frame in the resume file already, it is the film that fills the disk.
		f.mustRun(film + " --shard 1/1 -o " + out + ".resume")
		f.fillDisk(film + " --resume -o " + out)
	})
}
