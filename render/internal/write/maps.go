package write

import (
	"bytes"
	"context"

	"github.com/frondlab/frond/render/internal/read/foreign"
)

// Maps is a system of affine maps.
type Maps = foreign.Export

func writeIFS(ctx context.Context, out *Output, maps *Maps) error {
	var file bytes.Buffer
	if err := foreign.WriteIFS(&file, *maps); err != nil {
		return err
	}
	return out.Bytes(ctx, file.Bytes())
}

func writeFlame(ctx context.Context, out *Output, maps *Maps) error {
	var file bytes.Buffer
	if err := foreign.WriteFlame(&file, *maps); err != nil {
		return err
	}
	return out.Bytes(ctx, file.Bytes())
}
