// Copies the chosen rows of the instance table into drawing order, on the GPU. Meshes then read them as
// plain attributes, which costs far less than looking them up at every vertex.
#ifdef VERTEX
layout(location = 0) in int slot;
uniform samplerBuffer instances;
out vec4 gathered[5];

void main() {
    for (int i = 0; i < 5; i++) gathered[i] = texelFetch(instances, 5 * slot + i);
}

#else
void main() {}
#endif
