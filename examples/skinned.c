/* A tentacle beside a field of hair. The tentacle is a NURBS surface that a compute shader skins
 * and the vertex shader displaces. It casts a shadow, and is tinted by its motion vectors. The
 * hairs are curves, drawn as ribbons. docs/renderers.md explains each part. */
#include "check.h"
#include "window.h"

#include <math.h>

enum { SIDE = 600, SHADOW_SIDE = 1024 }; /* in pixels */
enum { ROUND = 8, ALONG = 12, HAIRS = 1600, HAIR_POINTS = 5 };
#define BUMP_HEIGHT 0.025
#define TEXT(number) #number
#define NUMBER(number) TEXT(number)

/* Both look from above, with z up: the camera from the front, and the light from the left. */
static const loft_view camera = {
    .matrix = {1, 0, 0, 0, 0, 0.55F, 0.5F, 0.25F, 0, 0.95F, -0.3F, -0.12F, 0, -0.5F, 0, 1.1F}};
static const loft_view light = {
    .matrix = {0.5F, 0, 0.3F, 0, 0, 0.6F, 0.1F, 0, 0.35F, 0.2F, -0.5F, 0, 0, 0, 0, 1}};

/* ---- Shaders ---- */

/* Each ring of control points follows a chain of bones, up to its own height. */
static const char *const skinning_shader =
    "#version 430 core\n"
    "layout(local_size_x = 8, local_size_y = 12) in;\n"
    "layout(std430, binding = 0) writeonly buffer Points { vec4 points[]; };\n"
    "layout(location = 0) uniform float seconds;\n"
    "void main() {\n"
    "    uvec2 place = gl_LocalInvocationID.xy;\n"
    "    vec3 joint = vec3(-0.45, 0, 0);\n"
    "    float lean = 0.0;\n"
    "    for (uint bone = 0u; bone < min(place.y, 10u); bone++) {\n"
    "        lean += 0.25 * sin(2.0 * seconds + 0.5 * float(bone));\n"
    "        joint += 0.15 * vec3(sin(lean), 0, cos(lean));\n"
    "    }\n"
    "    float radius = place.y == 11u ? 0.0 : 0.22 - 0.014 * float(place.y);\n"
    "    float angle = radians(45.0) * float(place.x);\n"
    "    vec3 outwards = cos(angle) * vec3(cos(lean), 0, -sin(lean)) + vec3(0, sin(angle), 0);\n"
    "    points[gl_LocalInvocationIndex] = vec4(joint + radius * outwards, 0);\n"
    "}";

#define VIEWS                                                                                      \
    "#version 430 core\n"                                                                          \
    "layout(location = 0) uniform mat4 view;\n"                                                    \
    "layout(location = 1) uniform mat4 light;\n"
#define SHADING "Shading { vec3 position, color; vec2 motion; }"

/* The pose before has the same vertices, so the vertex's number finds its position and normal. */
static const char tentacle_shader[] = VIEWS
    "layout(binding = 1) uniform samplerBuffer before;\n"
    "layout(location = 0) in vec3 a_position;\n"
    "layout(location = 1) in vec3 a_normal;\n"
    "layout(location = 2) in vec2 uv;\n"
    "out " SHADING ";\n"
    "void main() {\n"
    "    float bump = sin(radians(2880.0) * fract(uv.x)) * sin(60.0 * uv.y) * (1.0 - uv.y);\n"
    "    float height = " NUMBER(
        BUMP_HEIGHT) " * bump;\n"
                     "    position = a_position + height * a_normal;\n"
                     "    vec3 earlier = texelFetch(before, 2 * gl_VertexID).xyz +\n"
                     "                   height * texelFetch(before, 2 * gl_VertexID + 1).xyz;\n"
                     "    vec4 then = view * vec4(earlier, 1);\n"
                     "    gl_Position = view * vec4(position, 1);\n"
                     "    motion = gl_Position.xy / gl_Position.w - then.xy / then.w;\n"
                     "    color = vec3(0.9, 0.55, 0.3);\n"
                     "}";

static const char ground_shader[] =
    VIEWS "layout(location = 0) in vec3 a_position;\n"
          "out " SHADING ";\n"
          "void main() {\n"
          "    gl_Position = view * vec4(position = a_position, 1);\n"
          "    color = vec3(0.8);\n"
          "    motion = vec2(0);\n"
          "}";

static const char hair_shader[] =
    "#version 430 core\n"
    "layout(location = 0) in vec3 a_position;\n"
    "layout(location = 3) in vec3 a_tangent;\n"
    "layout(location = 6) in vec4 a_color;\n"
    "out Strand { vec3 position, tangent, color; };\n"
    "void main() { position = a_position; tangent = a_tangent; color = a_color.rgb; }";

/* A ribbon is at right angles to the hair's tangent, and to the way that the view looks. */
static const char ribbon_shader[] =
    VIEWS "layout(lines) in;\n"
          "layout(triangle_strip, max_vertices = 4) out;\n"
          "in Strand { vec3 position, tangent, color; } ends[];\n"
          "out " SHADING ";\n"
          "void main() {\n"
          "    for (int k = 0; k < 4; k++) {\n"
          "        vec3 aside = normalize(cross(ends[k / 2].tangent, transpose(view)[2].xyz));\n"
          "        position = ends[k / 2].position + (k % 2 == 0 ? -0.003 : 0.003) * aside;\n"
          "        color = ends[k / 2].color;\n"
          "        motion = vec2(0);\n"
          "        gl_Position = view * vec4(position, 1);\n"
          "        EmitVertex();\n"
          "    }\n"
          "}";

/* A real renderer would write `motion` to a second target. */
static const char lit_shader[] = VIEWS
    "layout(binding = 0) uniform sampler2DShadow shadows;\n"
    "in " SHADING ";\n"
    "out vec3 pixel;\n"
    "void main() {\n"
    "    vec3 normal = normalize(cross(dFdx(position), dFdy(position)));\n"
    "    float facing = max(dot(normal, -normalize(transpose(light)[2].xyz)), 0.0);\n"
    "    vec3 from_light = 0.5 + 0.5 * (light * vec4(position, 1)).xyz;\n"
    "    float lit = texture(shadows, from_light - vec3(0, 0, 0.003));\n"
    "    pixel = (color + vec3(-1, 0, 1) * 25.0 * length(motion)) * (0.4 + 0.7 * facing * lit);\n"
    "}";

/* ---- The scene ---- */

typedef struct scene {
    loft_context *loft;
    loft_points skinned;
    loft_patches *now, *before;
    loft_mesh *tentacle, *tentacle_before, *hair, *ground;
    GLuint skinning, tentacle_program, hair_program, ground_program;
    GLuint shadow_map, shadow_target, before_texture;
} scene;

static void make_tentacle(scene *s)
{
    glGenBuffers(1, &s->skinned.buffer);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, s->skinned.buffer);
    glBufferData(GL_SHADER_STORAGE_BUFFER, sizeof(float[ALONG][ROUND][4]), NULL, GL_DYNAMIC_COPY);
    s->skinned.u_stride = 4;
    const loft_nurbs tube = {{4, 4}, {ROUND, ALONG}, .periodic = {true, false}};
    const loft_nurbs_desc desc = {.count = 1, .nurbs = &tube, .points = &s->skinned};
    check(s->loft, loft_patches_create_nurbs(s->loft, &desc, &s->now));
    check(s->loft, loft_patches_create_nurbs(s->loft, &desc, &s->before));

    const loft_mesh_desc displaced = {.attributes = LOFT_BIT(LOFT_POSITION) |
                                                    LOFT_BIT(LOFT_NORMAL) | LOFT_BIT(LOFT_UV),
                                      .flags = LOFT_SHARED_NORMALS | LOFT_KEEP_PLACES};
    check(s->loft, loft_mesh_create(s->loft, &displaced, &s->tentacle));
    check(s->loft, loft_mesh_create(s->loft, NULL, &s->tentacle_before));
}

static void make_hair(scene *s)
{
    static double points[HAIRS][HAIR_POINTS][3];
    static float colors[HAIRS][2][4];
    static loft_nurbs curves[HAIRS];
    for (int h = 0; h < HAIRS; h++) {
        const double radius = 0.4 * sqrt((double)h / HAIRS), angle = 2.39996 * h;
        for (int k = 0; k < HAIR_POINTS; k++) {
            const double spread = radius * (1 + 0.03 * k * k);
            points[h][k][0] = 0.4 + spread * cos(angle) + 0.02 * k * sin(k + 9 * radius);
            points[h][k][1] = -0.2 + spread * sin(angle);
            points[h][k][2] = k * (0.09 - 0.08 * radius + 0.01 * sin(h));
        }
        curves[h] = (loft_nurbs){{4}, {HAIR_POINTS}, .points = points[h][0]};
        colors[h][0][1] = 0.2F; /* dark at the root, and light at the tip */
        colors[h][1][0] = 0.7F;
        colors[h][1][1] = 1;
    }
    loft_patches *set;
    const loft_mesh_desc strands = {.attributes = LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_COLOR) |
                                                  LOFT_BIT(LOFT_TANGENT)};
    const loft_map_desc shades = {LOFT_MAP_COLOR, .order = {2}, .points.floats = colors[0][0]};
    check(s->loft, loft_patches_create_nurbs(
                       s->loft, &(loft_nurbs_desc){.count = HAIRS, .nurbs = curves}, &set));
    check(s->loft, loft_patches_set_map(set, &shades));
    check(s->loft, loft_mesh_create(s->loft, &strands, &s->hair));
    check(s->loft, loft_mesh_set_location(s->hair, LOFT_TANGENT, 3));
    check(s->loft, loft_evaluate_grid(set, &(loft_grid_desc){.segments = {4}}, s->hair));
    loft_patches_destroy(set);
}

static void make_ground(scene *s)
{
    static const float corners[] = {-1, -0.8F, 0, 1, -0.8F, 0, -1, 1, 0, 1, 1, 0};
    const loft_patches_desc square = {.count = 1, .order = {2, 2}, .points.floats = corners};
    loft_patches *set;
    check(s->loft, loft_patches_create(s->loft, &square, &set));
    check(s->loft, loft_mesh_create(s->loft, NULL, &s->ground));
    check(s->loft, loft_evaluate_grid(set, NULL, s->ground));
    loft_patches_destroy(set);
}

static void make_shadow_map(scene *s)
{
    glGenTextures(1, &s->shadow_map);
    glBindTexture(GL_TEXTURE_2D, s->shadow_map);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_DEPTH_COMPONENT24, SHADOW_SIDE, SHADOW_SIDE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glGenFramebuffers(1, &s->shadow_target);
    glBindFramebuffer(GL_FRAMEBUFFER, s->shadow_target);
    glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, s->shadow_map, 0);
    glDrawBuffer(GL_NONE);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

/* ---- A frame ---- */

static void skin(const scene *s, loft_patches *set, double seconds)
{
    glUseProgram(s->skinning);
    glUniform1f(0, (float)seconds);
    glDispatchCompute(1, 1, 1);
    check(s->loft, loft_patches_update(set, 0, 1, &s->skinned));
}

/* One mesh serves both views. The shadow map is larger, but may be coarser. */
static void mesh_tentacle(const scene *s)
{
    const loft_view views[] = {camera, light};
    const loft_view_extension own[] = {
        {.size = sizeof *own},
        {sizeof *own, LOFT_DEPTH_CLAMP, .viewport = {SHADOW_SIDE, SHADOW_SIDE}, .pixels = 1}};
    const loft_adaptive_extension displacing = {sizeof displacing, .margin = BUMP_HEIGHT,
                                                .longest_pixels = 5, .views = own};
    const loft_adaptive_desc detail = {.pixels = 0.5F,
                                       .viewport = {SIDE, SIDE},
                                       .view_count = 2,
                                       .views = views,
                                       .extension = &displacing};
    check(s->loft, loft_evaluate_adaptive(s->now, &detail, s->tentacle));
    check(s->loft, loft_evaluate_pose(s->before, s->tentacle, s->tentacle_before));

    loft_mesh_info before;
    loft_mesh_get_info(s->tentacle_before, &before);
    glActiveTexture(GL_TEXTURE1);
    glBindTexture(GL_TEXTURE_BUFFER, s->before_texture);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGB32F, before.vertex_buffer);
    glActiveTexture(GL_TEXTURE0);
}

static void draw(const scene *s, const loft_view *view)
{
    const GLuint programs[] = {s->tentacle_program, s->hair_program, s->ground_program};
    loft_mesh *const meshes[] = {s->tentacle, s->hair, s->ground};
    for (int k = 0; k < 3; k++) {
        glUseProgram(programs[k]);
        glUniformMatrix4fv(0, 1, GL_FALSE, view->matrix);
        glUniformMatrix4fv(1, 1, GL_FALSE, light.matrix);
        check(s->loft, loft_mesh_draw(meshes[k]));
    }
}

static void draw_shadows(const scene *s)
{
    glBindTexture(GL_TEXTURE_2D, 0);
    glBindFramebuffer(GL_FRAMEBUFFER, s->shadow_target);
    glViewport(0, 0, SHADOW_SIDE, SHADOW_SIDE);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_CLAMP);
    draw(s, &light);
    glDisable(GL_DEPTH_CLAMP);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glViewport(0, 0, SIDE, SIDE);
    glBindTexture(GL_TEXTURE_2D, s->shadow_map);
}

int main(int argc, char **argv)
{
    const double frame_seconds = 1.0 / 60;
    open_window(argc, argv, true);
    scene s = {.loft = create_loft(),
               .skinning = glCreateShaderProgramv(GL_COMPUTE_SHADER, 1, &skinning_shader),
               .tentacle_program = make_program(tentacle_shader, lit_shader),
               .hair_program = make_program_of_three(hair_shader, ribbon_shader, lit_shader),
               .ground_program = make_program(ground_shader, lit_shader)};
    glGenTextures(1, &s.before_texture);
    make_tentacle(&s);
    make_hair(&s);
    make_ground(&s);
    make_shadow_map(&s);

    for (double seconds; next_frame(&seconds);) {
        skin(&s, s.before, seconds - frame_seconds);
        skin(&s, s.now, seconds);
        mesh_tentacle(&s);
        draw_shadows(&s);
        draw(&s, &camera);
    }

    loft_mesh_destroy(s.tentacle);
    loft_mesh_destroy(s.tentacle_before);
    loft_mesh_destroy(s.hair);
    loft_mesh_destroy(s.ground);
    loft_patches_destroy(s.now);
    loft_patches_destroy(s.before);
    loft_context_destroy(s.loft);
    close_window();
    return 0;
}
