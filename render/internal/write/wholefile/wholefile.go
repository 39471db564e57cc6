// Package wholefile writes files that appear whole or not at all.
//
// Each is filled under a temporary name beside its target, and then renamed. A link is followed,
// the old file's permissions are kept, and a pipe or a device is written directly.
package wholefile

import (
	"bufio"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Check reports why Write would fail to begin, and changes nothing.
func Check(path string) error {
	if isStream(path) {
		return nil
	}
	file, _, err := createBeside(path)
	if err != nil {
		return err
	}
	return errors.Join(file.Close(), temporaries.remove(file.Name()))
}

// Write writes a file from its start to its end.
func Write(path string, fill func(io.Writer) error) error { return WriteFile(path, Buffered(fill)) }

// Buffered makes a function for WriteFile out of one for Write.
func Buffered(fill func(io.Writer) error) func(*os.File) error {
	return func(file *os.File) error {
		buffered := bufio.NewWriterSize(file, 1<<16)
		if err := fill(buffered); err != nil {
			return err
		}
		return buffered.Flush()
	}
}

// WriteFile is Write for a format that needs to seek, or needs the file's name.
func WriteFile(path string, fill func(*os.File) error) error {
	var batch Batch
	defer batch.Discard()
	if err := batch.Add(path, fill); err != nil {
		return err
	}
	return batch.Commit()
}

// A Batch is files that appear only when all are written. The zero value is empty.
type Batch struct {
	pending []renaming
}

type renaming struct{ temporary, target string }

// Add fills a file, which Commit will put at path.
func (b *Batch) Add(path string, fill func(*os.File) error) error {
	if isStream(path) {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return Reason(err)
		}
		return fillAndClose(file, fill)
	}
	file, target, err := createBeside(path)
	if err != nil {
		return err
	}
	b.pending = append(b.pending, renaming{file.Name(), target})
	return fillAndClose(file, fill)
}

// Commit puts the files in their places. It must not be called if Add has failed.
func (b *Batch) Commit() error {
	if err := temporaries.rename(b.pending); err != nil {
		return Reason(err)
	}
	b.pending = nil
	return nil
}

// Discard removes the files that were not committed.
func (b *Batch) Discard() {
	for _, r := range b.pending {
		_ = temporaries.remove(r.temporary) // the error that led here is the one to report
	}
	b.pending = nil
}

// isStream reports whether path is a pipe or a device, which cannot be replaced.
func isStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

func fillAndClose(file *os.File, fill func(*os.File) error) error {
	filling := fill(file)
	closing := file.Close()
	return Reason(cmp.Or(filling, closing))
}

// createBeside creates a temporary file, and returns it with the file that it is to replace.
func createBeside(path string) (file *os.File, target string, err error) {
	target, err = filepath.EvalSymlinks(path)
	if err != nil {
		target = path
	}
	old, err := os.Stat(target)
	switch {
	case err == nil && old.IsDir():
		return nil, "", errors.New("it is a folder")
	case err == nil && old.Mode().Perm()&0o222 == 0:
		return nil, "", errors.New("it is read-only")
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return nil, "", Reason(err)
	}
	file, err = temporaries.create(filepath.Dir(target))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, "", errors.New("its folder does not exist, or takes no files")
	}
	if err != nil {
		return nil, "", Reason(err)
	}
	if old != nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	return file, target, nil
}

// Reason drops the name of the file from an error.
func Reason(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}
