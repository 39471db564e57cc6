package write

import "context"

func writeTOML(ctx context.Context, out *Output, scene []byte) error { return out.Bytes(ctx, scene) }
