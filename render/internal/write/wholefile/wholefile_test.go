package wholefile

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func writing(text string, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		if err != nil {
			// This is more than the buffer holds, so some of it reaches the disk.
			_, _ = w.Write(make([]byte, 1<<20))
		}
		_, _ = io.WriteString(w, text)
		return err
	}
}

func TestAFailedWriteKeepsTheOldFile(t *testing.T) {
	folder := t.TempDir()
	path, full := filepath.Join(folder, "a"), errors.New("disk full")
	if err := Write(path, writing("old", nil)); err != nil {
		t.Fatal(err)
	}
	err := Write(path, writing("new", full))
	text, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(folder); !errors.Is(err, full) || string(text) != "old" || len(files) != 1 {
		t.Errorf("got %v, %q and %d files", err, text, len(files))
	}
}

func TestALinkAndPermissionsAreKept(t *testing.T) {
	target, link := filepath.Join(t.TempDir(), "a"), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link), Write(link, writing("new", nil))); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(target)
	if info, _ := os.Stat(target); string(text) != "new" || info.Mode().Perm() != 0o600 {
		t.Errorf("the target has %q and mode %v", text, info.Mode())
	}
}

func TestABatchAppearsOnlyWhenCommitted(t *testing.T) {
	t.Chdir(t.TempDir())
	var batch Batch
	if err := errors.Join(batch.Add("a", Buffered(writing("1", nil))), batch.Add("b", Buffered(writing("2", nil)))); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat("a"); err == nil {
		t.Error("a file appeared early")
	}
	err := batch.Commit()
	batch.Discard()
	a, _ := os.ReadFile("a")
	b, _ := os.ReadFile("b")
	if files, _ := os.ReadDir("."); err != nil || string(a) != "1" || string(b) != "2" || len(files) != 2 {
		t.Errorf("got %v, %q, %q and the files %v", err, a, b, files)
	}
}

func TestAbandonLeavesOnlyTheOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Cleanup(func() { temporaries.abandoned = false })
	if err := Write("a", writing("old", nil)); err != nil {
		t.Fatal(err)
	}
	err := Write("a", func(io.Writer) error {
		Abandon()
		if files, _ := os.ReadDir("."); len(files) != 1 {
			t.Errorf("an exit now would leave %v", files)
		}
		return nil
	})
	if text, _ := os.ReadFile("a"); err == nil || string(text) != "old" {
		t.Errorf("got %v and %q", err, text)
	}
	if err := Write("b", writing("new", nil)); !errors.Is(err, context.Canceled) {
		t.Errorf("a later write gave %v", err)
	}
}
