#include "lettering.h"

#include <ctype.h>

/* Each stroke is a path through points "xy" of a grid 3 wide and 5 high, with y going down. */
static const char *const glyphs[128] = {
    ['A'] = "0401102124 0323",
    ['B'] = "00041423122110 0010 0212",
    ['C'] = "201001031424",
    ['D'] = "00041423211000",
    ['E'] = "20000424 0212",
    ['F'] = "200004 0212",
    ['G'] = "2010010314242212",
    ['H'] = "0004 2024 0222",
    ['I'] = "0020 1014 0424",
    ['J'] = "20231403",
    ['K'] = "0004 200224",
    ['L'] = "000424",
    ['M'] = "0400122024",
    ['N'] = "04002420",
    ['O'] = "10010314232110",
    ['P'] = "0400202202",
    ['Q'] = "10010314232110 1324",
    ['R'] = "040020220224",
    ['S'] = "201001231404",
    ['T'] = "0020 1014",
    ['U'] = "00042420",
    ['V'] = "001420",
    ['W'] = "0004122420",
    ['X'] = "0024 2004",
    ['Y'] = "001220 1214",
    ['Z'] = "00200424",
    ['0'] = "0004242000",
    ['1'] = "011014",
    ['2'] = "0110210424",
    ['3'] = "00202404 1222",
    ['4'] = "000222 2024",
    ['5'] = "200002222404",
    ['6'] = "200004242202",
    ['7'] = "002014",
    ['8'] = "0004242000 0222",
    ['9'] = "220200202404",
    ['-'] = "0222",
    ['.'] = "1314",
    [','] = "1304",
    [':'] = "1112 1314",
    ['/'] = "0420",
    ['_'] = "0424",
};

void draw_lettering(const painter *p, const char *text, float unit)
{
    enum { MOST = 8000, MOST_IN_A_GLYPH = 32 };
    static vec3 lines[MOST];
    size_t count = 0;
    int column = 1, row = 1;
    for (; *text && count + MOST_IN_A_GLYPH < MOST; text++) {
        const char *stroke = glyphs[toupper(*text & 127)];
        for (; stroke && stroke[2]; stroke += stroke[2] == ' ' ? 3 : 2) {
            for (size_t k = 0; k < 2 && stroke[2] != ' '; k++)
                glm_vec3_copy((vec3){0.5F + unit * (float)(3 * column + stroke[2 * k] - '0'),
                                     0.5F + unit * (float)(6 * row + stroke[2 * k + 1] - '4'), 0},
                              lines[count++]);
        }
        row += *text == '\n';
        column = *text == '\n' ? 1 : column + 1;
    }
    mat4 matrix;
    glm_ortho(0, (float)p->camera.size[0], (float)p->camera.size[1], 0, -1, 1, matrix);
    painter_lines(p, GL_LINES, lines, count, matrix, (vec4){0, 0, 0, 1});
}
