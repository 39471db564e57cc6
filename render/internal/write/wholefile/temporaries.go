package wholefile

import (
	"context"
	"crypto/rand"
	"os"
	"path/filepath"
	"sync"
)

// temporaries are this process's temporary files.
var temporaries register

// Abandon removes every temporary file, and makes every write fail from now on. It is for a
// process that is about to exit without waiting for its writers.
func Abandon() { temporaries.abandon() }

// A register knows which temporary files exist.
type register struct {
	mutex     sync.Mutex
	files     map[string]*os.File
	abandoned bool
}

func (r *register) create(folder string) (*os.File, error) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.abandoned {
		return nil, context.Canceled
	}
	name := filepath.Join(folder, ".frond-"+rand.Text()[:12])
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	if r.files == nil {
		r.files = map[string]*os.File{}
	}
	r.files[name] = file
	return file, nil
}

// rename holds the lock throughout, so that abandon cannot cut a batch in two.
func (r *register) rename(batch []renaming) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.abandoned {
		return context.Canceled
	}
	for _, file := range batch {
		if err := os.Rename(file.temporary, file.target); err != nil {
			return err
		}
		delete(r.files, file.temporary)
	}
	return nil
}

func (r *register) remove(name string) error {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	delete(r.files, name)
	return os.Remove(name)
}

func (r *register) abandon() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.abandoned = true
	for name, file := range r.files {
		// Windows does not remove an open file. Nobody is left to hear of an error.
		_ = file.Close()
		_ = os.Remove(name)
	}
	clear(r.files)
}
