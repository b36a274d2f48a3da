// Places are shares of the model's size, from 0 to 1.

const SHADER_HEAD = `#version 300 es
precision highp float;
uniform mat3 turn;
uniform vec3 centre;
uniform vec2 zoom, pixel;
uniform vec4 cut;
uniform float lift, width, opacity;
vec4 projected(vec3 place) {
  vec3 seen = turn * (place - centre);
  return vec4(seen.xy * zoom, -(seen.z + lift) * 0.45, 1.0);
}
`;

const PLATING_SHADERS = [
  `in vec3 place, normal, colour;
  out vec3 shade;
  out float beyond;
  void main() {
    vec3 facing = turn * normal;
    shade = colour * (0.86 + 0.16 * dot(facing * (facing.z < 0.0 ? -1.0 : 1.0), vec3(-0.35, 0.75, 0.56)));
    beyond = dot(vec4(place, 1.0), cut);
    gl_Position = projected(place);
  }`,
  `in vec3 shade;
  in float beyond;
  out vec4 result;
  void main() {
    if (beyond > 0.0) discard;
    result = vec4(shade, opacity);
  }`,
];

// WebGL's own lines are one pixel wide, so each line is a rectangle that faces the eye.
const LINE_SHADERS = [
  `in vec3 place, other, colour;
  out vec3 shade;
  out float beyond;
  void main() {
    vec4 here = projected(place);
    vec2 along = (here.xy - projected(other).xy) / pixel;
    along = length(along) > 1e-4 ? normalize(along) : vec2((gl_VertexID & 2) - 1, 0.0);
    float side = float((gl_VertexID & 1) * 2 - 1);
    here.xy += (0.6 * along + side * vec2(-along.y, along.x)) * pixel * width / 2.0;
    shade = colour;
    beyond = dot(vec4(place, 1.0), cut);
    gl_Position = here;
  }`,
  PLATING_SHADERS[1],
];
