// Spreads a batch file over MPI ranks, and prints the answers in order, as `zeroset batch` would.
//
//     mpirun -n 8 mpi_batch requests.jsonl > answers.jsonl
//
// Rank 0 reads the file and deals its lines out in rounds, so that memory does not grow with the file. Each rank
// answers through a `zeroset batch` process of its own, so every op works. That command must be on PATH, or be named by
// a second argument. The line number in an error's message counts the lines that its rank was given, so give each
// request an id.
#define _POSIX_C_SOURCE 200809L
#include <mpi.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

extern char **environ;

enum { LINES_PER_ROUND = 64 };

typedef struct {
    FILE *requests, *answers;
} Solver;

typedef struct {
    char *bytes;
    size_t size;
} Text;

static void require(int condition, const char *action) {
    if (condition) return;
    fprintf(stderr, "mpi_batch: cannot %s\n", action);
    MPI_Abort(MPI_COMM_WORLD, 1);
}

static Solver start_solver(char *command) {
    int in[2], out[2];
    pid_t child;
    posix_spawn_file_actions_t actions;
    char *arguments[] = {command, "batch", "-", NULL};
    require(pipe(in) == 0 && pipe(out) == 0 && posix_spawn_file_actions_init(&actions) == 0, "make pipes");
    posix_spawn_file_actions_adddup2(&actions, in[0], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, out[1], STDOUT_FILENO);
    posix_spawn_file_actions_addclose(&actions, in[1]);
    require(posix_spawnp(&child, command, &actions, NULL, arguments, environ) == 0, "start zeroset");
    posix_spawn_file_actions_destroy(&actions);
    close(in[0]);
    close(out[1]);
    return (Solver){fdopen(in[1], "w"), fdopen(out[0], "r")};
}

// Appends the next line that is not blank, with its newline, and says whether there was one.
static int copy_line(FILE *from, FILE *to) {
    char *line = NULL;
    size_t room = 0;
    ssize_t length;
    do {
        length = getline(&line, &room, from);
    } while (length > 0 && strspn(line, " \t\f\r\n\xef\xbb\xbf") == (size_t)length);
    if (length > 0) {
        fwrite(line, 1, (size_t)length, to);
        if (line[length - 1] != '\n') fputc('\n', to);
    }
    free(line);
    return length > 0;
}

static Text read_share(FILE *file) {
    Text share;
    FILE *out = open_memstream(&share.bytes, &share.size);
    for (int count = 0; count < LINES_PER_ROUND && copy_line(file, out); ++count) {
    }
    fclose(out);
    return share;
}

// Takes over the requests.
static Text answer(Solver solver, Text requests) {
    Text answers;
    FILE *out = open_memstream(&answers.bytes, &answers.size);
    for (char *line = requests.bytes, *end; line < requests.bytes + requests.size; line = end) {
        end = (char *)memchr(line, '\n', (size_t)(requests.bytes + requests.size - line)) + 1;
        fwrite(line, 1, (size_t)(end - line), solver.requests);
        require(fflush(solver.requests) == 0 && copy_line(solver.answers, out), "get an answer");
    }
    fclose(out);
    free(requests.bytes);
    return answers;
}

static void send_text(Text text, int rank) {
    require(text.size <= 0x7fffffff, "send more than 2 GB at once");
    MPI_Send(text.bytes, (int)text.size, MPI_CHAR, rank, 0, MPI_COMM_WORLD);
    free(text.bytes);
}

static Text receive_text(int rank) {
    MPI_Status status;
    int size;
    MPI_Probe(rank, 0, MPI_COMM_WORLD, &status);
    MPI_Get_count(&status, MPI_CHAR, &size);
    Text text = {malloc((size_t)size + 1), (size_t)size};
    require(text.bytes != NULL, "allocate memory");
    MPI_Recv(text.bytes, size, MPI_CHAR, rank, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return text;
}

// A rank stops at its first empty share, and after one of those all are empty.
static void lead(Solver solver, FILE *file, int ranks) {
    for (int active = ranks, more = 1; more;) {
        const Text own = read_share(file);
        const int asked = active;
        for (int rank = 1; rank < asked; ++rank) {
            const Text share = read_share(file);
            if (share.size == 0 && rank < active) active = rank;
            send_text(share, rank);
        }
        more = own.size > 0;
        for (int rank = 0; rank < active; ++rank) {
            const Text answers = rank == 0 ? answer(solver, own) : receive_text(rank);
            require(fwrite(answers.bytes, 1, answers.size, stdout) == answers.size, "write the answers");
            free(answers.bytes);
        }
    }
}

int main(int argc, char **argv) {
    int rank, ranks;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    require(argc == 2 || argc == 3, "run without arguments; usage: mpi_batch FILE [ZEROSET]");
    const Solver solver = start_solver(argc == 3 ? argv[2] : "zeroset");
    if (rank == 0) {
        FILE *file = fopen(argv[1], "r");
        require(file != NULL, "open the batch file");
        lead(solver, file, ranks);
        fclose(file);
    } else {
        Text share;
        while ((share = receive_text(0)).size > 0) send_text(answer(solver, share), 0);
        free(share.bytes);
    }
    fclose(solver.requests);
    fclose(solver.answers);
    return MPI_Finalize();
}
