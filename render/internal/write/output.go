package write

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/frondlab/frond/render/internal/write/wholefile"
)

// An Output is where a writer writes. Its file appears whole or not at all.
type Output struct {
	Path string
	// Warnings say where the file differs from what was asked for.
	Warnings []string
}

func (o *Output) warnf(format string, args ...any) {
	o.Warnings = append(o.Warnings, fmt.Sprintf(format, args...))
}

// Stream writes the file from its start to its end, unless ctx is cancelled first.
func (o *Output) Stream(ctx context.Context, fill func(io.Writer) error) error {
	return o.file(ctx, wholefile.Buffered(fill))
}

// Bytes writes a file that is in memory.
func (o *Output) Bytes(ctx context.Context, data []byte) error {
	return o.Stream(ctx, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// file is Stream for a writer that must seek, or needs the name of the temporary file.
func (o *Output) file(ctx context.Context, fill func(*os.File) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return Failure(o.Path, wholefile.WriteFile(o.Path, fill))
}

// Failure names the file that an error kept from being written. It leaves nil and a
// cancellation as they are.
func Failure(path string, err error) error {
	if err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	return fmt.Errorf("%s: cannot write: %w", path, wholefile.Reason(err))
}
