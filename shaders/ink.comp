// Ink: each cell keeps the least key to reach it. An invocation marks one span.

void main() {
    if (int(gl_GlobalInvocationID.x) >= tasks) {
        return;
    }
    loadSpan(int(gl_GlobalInvocationID.x));
    int done = 0;
    do {
        Hit hit = projectPoint(done);
        ivec2 node = span.corner + hit.place;
        int cell = (node.y >> 2) * tileWidth + (node.x >> 2);
        uint key = inkKey(hit.tag, node);
        // Cells only ever fall, so a stale read costs an atomic and no more.
        if (hit.inside && key < words[cell]) {
            atomicMin(words[cell], key);
        }
    } while (++done < span.count);
    atomicAdd(played, uint(done));
}
